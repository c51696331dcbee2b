#include "lunsen/compiler/lunsen/symmetry/folder.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/compiler/lunsen/symmetry/initial_values.h"
#include "lunsen/compiler/lunsen/symmetry/layout.h"
#include "lunsen/compiler/lunsen/symmetry/threads.h"

namespace lunsen::symmetry {

Folder::Folder(const checked::Program& source, const tccs::Program& lowered,
               const tccs::Program& optimised, const tccs::CompileOptions& options,
               const ts::SpaceSettings& settings, Budget& budget)
    : source_(source), budget_(budget), flows_(flowsOf(source)) {
  fixInitialValues(source, lowered, optimised, flows_, budget);
  // Each obstacle costs at least one sort, and the others may still do.
  for (sorts_.emplace(flows_, source.types); !sorts_->all().empty();
       sorts_.emplace(flows_, source.types)) {
    try {
      compile(optimised, options, settings);
      return;
    } catch (const Obstacle& obstacle) {
      if (llvm::none_of(obstacle.shapes, [&](ShapeId shape) { return sorts_->canMove(shape); })) {
        throw std::logic_error("an obstacle to symmetry concerns no sort");
      }
      for (const ShapeId shape : obstacle.shapes) {
        flows_.shapes.forEachScalar(shape, [&](ShapeId scalar) {
          flows_.distinctions.push_back({scalar, {}, obstacle.where});
        });
      }
    }
  }
}

void Folder::compile(const tccs::Program& program, tccs::CompileOptions options,
                     const ts::SpaceSettings& settings) {
  Anatomist anatomist(flows_.shapes, *sorts_, program);
  options.jointForks = nameThreads(program, source_, flows_, anatomist);
  requireTwins(program, flows_, *sorts_, anatomist);
  options.sharesSlots = false;
  options.onLayout = [&](const tccs::Control& control, const tccs::Storage& storage,
                         const ts::System& system) {
    symmetry_ = std::make_shared<const Symmetry>(
        layOut({program, control, storage, system, flows_, *sorts_, anatomist}));
  };
  space_ = makeStateSpace(tccs::compile(program, source_, budget_, options), settings, budget_);
}

/// A value that the action may hold is one whose spelling stands anywhere in it. An array is
/// written without its indices, so those all stay.
void Folder::addDistinctionsOf(const std::string& action,
                               std::vector<Distinction>& distinctions) const {
  const std::size_t end = action.find_first_of("[!?");
  const std::string subject = action.substr(0, end);
  const auto addFor = [&](ShapeId whole, TypeId type, bool hidesIndices) {
    flows_.shapes.forEachScalar(whole, type, [&](ShapeId scalar, TypeId own) {
      if (hidesIndices || scalar == ShapeId::Threads) {
        distinctions.push_back({scalar});
      }
      for (const Sorts::Entry& entry : sorts_->all()) {
        for (const Integer value : entry.values) {
          if (sorts_->pointOf(scalar, value) && source_.types[own].contains(value) &&
              action.find(source_.types.show(own, value), end) != std::string::npos) {
            distinctions.push_back({scalar, {{value, value}}});
          }
        }
      }
    });
  };
  const bool mayHoldArray = action.find('{') != std::string::npos;
  for (const auto& [port, shapes] : llvm::zip(source_.ports, flows_.ports)) {
    if (port.visible && port.name.text == subject) {
      addFor(shapes.index, port.index, mayHoldArray);
      addFor(shapes.message, port.type, mayHoldArray);
    }
  }
  for (const auto& [variable, shape] : llvm::zip(source_.variables, flows_.variables)) {
    if (subject == "get_" + variable.name.text || subject == "put_" + variable.name.text) {
      addFor(shape, variable.type, mayHoldArray);
    }
  }
}

Folding Folder::foldingFor(const Focus& focus) const {
  std::vector<Distinction> distinctions;
  llvm::copy_if(flows_.distinctions, std::back_inserter(distinctions), [&](const Distinction& one) {
    return one.proposition && llvm::is_contained(focus.propositions, *one.proposition);
  });
  for (const Label label : focus.actions) {
    addDistinctionsOf(space_->labels()[label], distinctions);
  }
  return {symmetry_, sorts_->groupWithout(distinctions), focus};
}

std::string Folder::describe(const std::vector<Point>& points) const {
  const Sorts::Entry& entry = sorts_->entryOf(points.front());
  std::vector<std::string> values;
  values.reserve(points.size());
  for (const Point point : points) {
    values.push_back(source_.types.show(entry.spring.type, entry.values[point - entry.sort.first]));
  }
  return fmt::format("symmetry among the values {} of {}", fmt::join(values, ", "),
                     cited(entry.spring.where));
}

Focused Folder::fold(const Focus& focus) const {
  std::vector<std::string> notes = sorts_->reasons();
  if (!space_) {
    return {.notes = std::move(notes)};
  }
  const Folding folding = foldingFor(focus);
  Focus plain = focus;
  plain.admitsSymmetry = false;
  Focused focused;
  if (folding.group.empty()) {
    notes.emplace_back("no symmetry, because a property tells the values apart");
  } else if (!survivesTrial(*space_, folding, budget_)) {
    notes.emplace_back("no symmetry, because the optimised threads differ in a trial");
  } else {
    focused = symmetry::fold(space_->focusedOn(plain).space, folding);
    for (const std::vector<Point>& points : folding.group) {
      notes.push_back(describe(points));
    }
  }
  focused.notes = std::move(notes);
  return focused;
}

}  // namespace lunsen::symmetry
