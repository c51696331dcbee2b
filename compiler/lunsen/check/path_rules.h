#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Reads the path declarations of the scope's procedure, and adds them to the context.
void declarePaths(Scope& scope, const std::vector<SourceRange>& texts);

/// Reports each call by which a constrained procedure comes to another of the same path.
void applyPathRules(Context& context);

}  // namespace lunsen::checked
