#pragma once

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::crsm {

/// Checks the invariants, predicates and deadlines, which can see into every machine.
void checkSystemProperties(checked::Scope& outermost, const SystemSyntax& syntax, System& system);

}  // namespace lunsen::crsm
