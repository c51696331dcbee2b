#pragma once

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::crsm {

/// Each machine's own channel from its clock.
constexpr std::string_view clockChannel = "clock";

/// Adds the machine, or each one of an array, with its variables, states and transitions.
void checkMachine(checked::Scope& outermost, const MachineSyntax& syntax, System& system);

}  // namespace lunsen::crsm
