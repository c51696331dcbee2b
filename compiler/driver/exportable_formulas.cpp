#include "lunsen/compiler/driver/exportable_formulas.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/actions.h"
#include "lunsen/compiler/driver/formula_warnings.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {
namespace {

/// An export needs no search, and may be of a model that has no end, so this looks only a little
/// way.
bool soonTakesSilentStep(Model& model, Budget& budget) {
  constexpr State farEnough = 1000;
  Search search(model.space(), budget);
  while (budget.wouldAdmit(search.stateCount()) && search.stateCount() < farEnough &&
         search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      for (std::size_t index = 0; index < search.edgeCount(state); ++index) {
        if (search.edge(state, index).label == Label::Tau) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

std::vector<NamedFormula> exportableFormulas(Problem& problem, Workspace& workspace) {
  if (!problem.mentions.predicates.empty()) {
    failAt(*problem.mentions.predicates.begin(),
           "a predicate cannot be exported: the Workbench sees only actions, and no variables or "
           "labels",
           "'lunsen check' checks this formula; or signal the state on a visible port");
  }
  for (const auto& [property, place] : llvm::zip(problem.formulas, problem.places)) {
    if (property.kind == Property::Kind::Linear) {
      failAt(place, "an LTL formula cannot be exported: the Workbench has only the mu-calculus");
    }
  }
  matchActions(problem);
  const CheckOutcome glance{
      .actions = problem.model->alphabet(),
      .hasSilentSteps =
          !problem.formulas.empty() && soonTakesSilentStep(*problem.model, workspace.budget)};
  warnAboutIdleProperties(problem, glance, workspace.diagnostics);
  std::vector<NamedFormula> formulas;
  for (Property& property : problem.formulas) {
    formulas.push_back({property.name, std::move(property.modal)});
  }
  return formulas;
}

}  // namespace lunsen
