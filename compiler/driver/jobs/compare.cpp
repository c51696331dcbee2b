#include "lunsen/compiler/driver/jobs/compare.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/buffer_bounds.h"
#include "lunsen/compiler/driver/formula_text.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen {
namespace {

std::array<std::unique_ptr<Model>, 2> loadBoth(const CompareJob& job, Workspace& workspace) {
  LoadOptions left = job.load;
  LoadOptions right = job.load;
  if (const std::vector<std::string> agents = splitActions({left.agent}); agents.size() == 2) {
    left.agent = agents.front();
    right.agent = agents.back();
  }
  std::array models{load(job.left, {}, left, workspace).model,
                    load(job.right, {}, right, workspace).model};
  std::vector<std::string> constants = models[0]->constants();
  llvm::append_range(constants, models[1]->constants());
  requireDefinesAmong(constants, job.load);
  requireMemoryModelOf(std::array<const Model*, 2>{models[0].get(), models[1].get()}, job.load);
  return models;
}

/// A trace of one side is real whatever its buffers have left out. Nothing else is certain.
void requireEnoughBuffers(const CompareResult& result, Budget& budget) {
  const std::optional<TraceDifference>& trace = result.comparison.trace;
  for (const bool isLeft : {true, false}) {
    Model& model = *result.models[isLeft ? 0 : 1];
    const bool showsTrace =
        trace && trace->kind == TraceDifference::Kind::Trace && trace->onLeft == isLeft;
    if (!showsTrace && model.runThatFillsBuffer(budget)) {
      throw LimitReached(noteOnBound(model));
    }
  }
}

/// Workbench text is respelt by the other side's alphabet, which must be whole by then.
void completeAlphabet(Model& model, const Model& other, Budget& budget) {
  if (model.learnsActions() && frontEndOf(other.language()).actions == ActionStyle::Ccs) {
    model.toLts(budget);
  }
}

Comparand comparandOf(Model& model, const Model& other, const Renaming& hide,
                      const CompareJob& job) {
  // So that a program equals its own export, even where every tau counts.
  StateSpace& space =
      frontEndOf(other.language()).spellsOutThreads ? model.spaceAsExported() : model.space();
  const Renaming translate = translationOf(model, other);
  if (!translate || !hide) {
    return {space, translate ? translate : hide, job.reduces, job.threads};
  }
  const auto both = [translate, hide](const std::string& action) {
    const std::optional<std::string> translated = translate(action);
    return translated ? hide(*translated) : std::nullopt;
  };
  return {space, both, job.reduces, job.threads};
}

}  // namespace

CompareResult runJob(const CompareJob& job, Workspace& workspace, const PhaseListener& onPhase) {
  CompareResult result{loadBoth(job, workspace)};
  notify(onPhase, "loaded");
  Model& left = *result.models[0];
  Model& right = *result.models[1];
  completeAlphabet(left, right, workspace.budget);
  completeAlphabet(right, left, workspace.budget);
  const Renaming hide = hiding(job.hidden, {&left, &right});
  result.comparison =
      compare(comparandOf(left, right, hide, job), comparandOf(right, left, hide, job),
              job.relation, true, workspace.budget);
  requireEnoughBuffers(result, workspace.budget);
  notify(onPhase, "compared");
  if (result.comparison.formula) {
    result.formulaText = readableText(*result.comparison.formula, left, right);
  }
  result.needsWholeDurations = left.hasWholeDurations() || right.hasWholeDurations();
  return result;
}

}  // namespace lunsen
