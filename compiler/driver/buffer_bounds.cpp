#include "lunsen/compiler/driver/buffer_bounds.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

/// Whether it never needs a step to exist, when it is to have that truth.
bool isUniversal(const Formula& formula, bool truth) {
  if (formula.isModality() && (formula.kind == Formula::Kind::Diamond) == truth) {
    return false;
  }
  const bool inner = formula.kind == Formula::Kind::Not ? !truth : truth;
  return llvm::all_of(formula.operands,
                      [&](const Formula& operand) { return isUniversal(operand, inner); });
}

}  // namespace

/// The opposite of a verdict that stands is about all runs, so one that fails in the part fails in
/// the whole.
bool standsWithMoreRuns(const Property& property, bool holds) {
  if (property.kind == Property::Kind::Modal) {
    return isUniversal(property.modal, !holds);
  }
  return !holds && property.kind != Property::Kind::NeverStuck;
}

std::string noteOnBound(const Model& model) {
  return fmt::format("a store buffer filled up at {}, and --buffer-size sets that bound",
                     counted(model.storeBuffers()->size, "write"));
}

std::optional<std::string> boundInTheWayOf(Model& model, Budget& budget) {
  if (model.runThatFillsBuffer(budget)) {
    return noteOnBound(model);
  }
  if (model.passesGuessedBound(budget)) {
    return "no bound was found for the braces of a path; state one, as in 5:{...}";
  }
  return std::nullopt;
}

void requireMemoryModelOf(std::span<const Model* const> models, const LoadOptions& options) {
  const auto hasBuffers = [](const Model* model) { return model->storeBuffers().has_value(); };
  if (options.memory != MemoryModel::Sc && llvm::none_of(models, hasBuffers)) {
    throw InputError({"--memory"}, "only a Lunsen program has a memory model");
  }
}

void warnIfBoundMatters(Model& model, Workspace& workspace) {
  if (model.runThatFillsBuffer(workspace.budget)) {
    const SourceRange option =
        workspace.sources.add("--memory", nameOf(model.storeBuffers()->memory)).whole();
    workspace.diagnostics.warn("bounded-buffers", option, "some runs are left out",
                               noteOnBound(model));
  }
}

}  // namespace lunsen
