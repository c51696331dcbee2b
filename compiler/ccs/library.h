#pragma once

#include "lunsen/compiler/ccs/ast.h"

namespace lunsen::workbench {

/// The built-in props, which are parsed when first asked for.
const std::map<std::string, PropDefinition>& libraryProps();

}  // namespace lunsen::workbench
