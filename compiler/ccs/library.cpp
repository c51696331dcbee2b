#include "lunsen/compiler/ccs/library.h"

#include "lunsen/compiler/ccs/parse.h"

namespace lunsen::workbench {

const std::map<std::string, PropDefinition>& libraryProps() {
  static const SourceFile file("<built-in props>",
#include "library.mu.inc"
  );
  static const Definitions library = [] {
    Definitions definitions;
    Diagnostics diagnostics;
    parseCommands(file.whole(), definitions, {}, diagnostics);
    return definitions;
  }();
  return library.props;
}

}  // namespace lunsen::workbench
