#include "lunsen/compiler/driver/registry.h"

#include "lunsen/compiler/crsm/model.h"
#include "lunsen/compiler/csp/model.h"
#include "lunsen/compiler/driver/graph_models.h"
#include "lunsen/compiler/gcl/model.h"
#include "lunsen/compiler/lunsen/front_end.h"
#include "lunsen/compiler/path/model.h"
#include "lunsen/compiler/typed_ccs/model.h"

namespace lunsen {

std::span<const FrontEnd> frontEnds() {
  static const std::vector<FrontEnd> all{
      lunsenFrontEnd(),     // Lunsen
      workbenchFrontEnd(),  // CCS, of the Workbench and of CAAL
      aldebaranFrontEnd(),  // Labelled transition systems
      cspFrontEnd(),        // CSP
      pathFrontEnd(),       // Path expressions
      gclFrontEnd(),        // Guarded commands
      crsmFrontEnd(),       // Communicating real-time state machines
      typedCcsFrontEnd(),   // Typed CCS
  };
  return all;
}

const FrontEnd& frontEndOf(Language language) {
  const auto found = std::ranges::find(frontEnds(), language, &FrontEnd::language);
  if (found == frontEnds().end()) {
    throw std::logic_error("a language is missing from the registry");
  }
  return *found;
}

const FrontEnd& frontEndOf(const std::string& path, const LoadOptions& options) {
  return frontEndOf(languageOf(path, options.language));
}

}  // namespace lunsen
