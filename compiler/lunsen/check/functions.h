#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Checks it if this is its first use. Null, after an error, if it calls itself.
std::shared_ptr<const Function> resolveFunction(FunctionEntry& entry, const ast::Name& use,
                                                bool mayNameLabels);

}  // namespace lunsen::checked
