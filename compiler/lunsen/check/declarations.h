#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Fills an empty scope with the declarations of `routine`, and checks it with all that it holds.
void checkRoutine(Scope& scope, const ast::Routine& routine);

/// Checks the invariants of `main`, and the predicates of the options.
void checkProperties(Scope& scope, const ast::Routine& main);

}  // namespace lunsen::checked
