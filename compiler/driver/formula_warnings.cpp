#include "lunsen/compiler/driver/formula_warnings.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/registry.h"

namespace lunsen {
namespace {

std::string hintOnAction(const std::string& name, const std::vector<std::string>& performed,
                         const Model& model) {
  switch (model.kindOfName(name)) {
    case NameKind::BooleanVariable:
      return fmt::format("here '{0}' is taken for an action; for the variable, write {{{0}}}",
                         name);
    case NameKind::OtherVariable:
      return fmt::format("'{}' is a variable; write a condition on it in braces", name);
    case NameKind::Label:
      return fmt::format("'{0}' is a label; write {{at({0})}}", name);
    case NameKind::Unknown:
      break;
  }
  return suggestion(name, performed);
}

void warnAboutUnknownActions(const Problem& problem, const std::vector<std::string>& performed,
                             Diagnostics& diagnostics) {
  const std::set known(performed.begin(), performed.end());
  for (const auto& [action, place] : problem.mentions.actions) {
    if (!known.contains(action)) {
      diagnostics.warn("unknown-action", place,
                       fmt::format("the model never performs '{}'", action),
                       hintOnAction(action, performed, *problem.model));
    }
  }
}

void warnAboutUnreachedLabels(const Model& model, const std::vector<Proposition>& unreached,
                              Diagnostics& diagnostics) {
  for (const MentionedLabel& label : model.labelsInProperties()) {
    if (llvm::is_contained(unreached, label.isReached)) {
      diagnostics.warn("unreached-label", label.mention,
                       fmt::format("no thread ever reaches '{}', so a property about it may hold "
                                   "for that reason alone",
                                   label.name),
                       "--coverage lists the statements that never run");
    }
  }
}

}  // namespace

void warnAboutStrongModalities(const Formula& formula, SourceRange place,
                               Diagnostics& diagnostics) {
  bool hasModality = false;
  bool passesTau = false;
  forEachSubformula(formula, [&](const Formula& part) {
    hasModality = hasModality || part.isModality();
    passesTau = passesTau || (part.isModality() && (part.weak || part.actions.containsSilent()));
  });
  if (hasModality && !passesTau) {
    diagnostics.warn(
        "strong-modality", place,
        "this formula can never pass a tau, so it stops at the model's first internal step",
        "the weak modalities [[ ]] and << >> look past internal steps");
  }
}

void warnAboutIdleProperties(const Problem& problem, const CheckOutcome& search,
                             Diagnostics& diagnostics) {
  // An optimiser may have removed every tau, and a formula should not count on that.
  if (search.hasSilentSteps || frontEndOf(problem.model->language()).isOptimised) {
    for (const auto& [property, place] : llvm::zip(problem.formulas, problem.places)) {
      warnAboutStrongModalities(property.modal, place, diagnostics);
    }
  }
  if (search.actions) {
    warnAboutUnknownActions(problem, *search.actions, diagnostics);
  } else if (search.wasOnTheFly && !problem.model->learnsActions()) {
    warnAboutUnknownActions(problem, problem.model->alphabet(), diagnostics);
  }
  warnAboutUnreachedLabels(*problem.model, search.unreached, diagnostics);
}

}  // namespace lunsen
