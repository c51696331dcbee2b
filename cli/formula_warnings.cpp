#include "lunsen/cli/formula_warnings.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::cli {

void warnAboutStrongModalities(const Problem& problem, Diagnostics& diagnostics) {
  if (problem.model->language() != Language::Lunsen) {
    return;
  }
  for (const auto& [property, place] : llvm::zip(problem.formulas, problem.places)) {
    bool hasModality = false;
    bool passesTau = false;
    forEachSubformula(property.modal, [&](const Formula& part) {
      hasModality = hasModality || part.isModality();
      passesTau = passesTau || (part.isModality() && (part.weak || part.actions.containsSilent()));
    });
    if (hasModality && !passesTau) {
      diagnostics.warn(
          "strong-modality", place,
          "this formula can never pass a tau, so it stops at the program's first internal step",
          "the weak modalities [[ ]] and << >> look past internal steps");
    }
  }
}

void warnAboutUnknownActions(const Problem& problem, const std::vector<std::string>& performed,
                             Diagnostics& diagnostics) {
  const std::set known(performed.begin(), performed.end());
  for (const auto& [action, place] : problem.mentions.actions) {
    if (!known.contains(action)) {
      diagnostics.warn("unknown-action", place,
                       fmt::format("the model never performs '{}'", action),
                       suggestion(action, performed));
    }
  }
}

}  // namespace lunsen::cli
