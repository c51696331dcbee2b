#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Checks the body of the scope's procedure, and adds its calls and labels to the context.
Command checkBody(Scope& scope, const ast::Command& body);

}  // namespace lunsen::checked
