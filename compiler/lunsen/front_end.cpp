#include "lunsen/compiler/lunsen/front_end.h"

#include <sstream>

#include "lunsen/compiler/driver/loader.h"
#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/tccs/print.h"

namespace lunsen {
namespace {

void loadLunsen(Loader& loader) {
  const std::vector<SourceRange> predicates = loader.readFormulas();
  loader.problem.model =
      makeModel(compileLunsen(loader.source(), predicates, loader.options, loader.workspace),
                loader.workspace.budget);
}

std::string listTypedCcs(const SourceFile& file, const LoadOptions& options, Workspace& workspace) {
  const Compilation compilation = compileLunsen(file, {}, options, workspace);
  requireDefinesAmong(compilation.source->constantNames, options);
  std::ostringstream text;
  print(text, *compilation.final);
  return text.str();
}

}  // namespace

FrontEnd lunsenFrontEnd() {
  return {.language = Language::Lunsen,
          .extensions = {"lun"},
          .load = loadLunsen,
          .hasVariables = true,
          .isOptimised = true,
          .isSharable = true,
          .races = RaceAnalysis::FinalStates,
          .typedCcs = listTypedCcs};
}

}  // namespace lunsen
