#include "lunsen/compiler/driver/load.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/loader.h"

namespace lunsen {

Problem load(const std::string& path, const FormulaSources& formulas, const LoadOptions& options,
             Workspace& workspace) {
  return Loader(path, formulas, options, workspace).run();
}

void requireDefinesAmong(const std::vector<std::string>& constants, const LoadOptions& options) {
  for (const std::string& define : options.defines) {
    const std::string name = define.substr(0, define.find('='));
    if (!llvm::is_contained(constants, name)) {
      throw InputError({"-D"}, "there is no constant named '" + name + "'",
                       suggestion(name, constants));
    }
  }
}

}  // namespace lunsen
