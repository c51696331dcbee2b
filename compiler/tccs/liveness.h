#pragma once

#include "lunsen/compiler/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::tccs {

/// Drops the agents that no thread can come to, and numbers the rest in order of execution.
void keepReachableAgents(Program& program);

/// Makes each agent's parameters, and what each signal carries, just the variables that can still
/// make a difference. Bindings of other variables are dropped.
void keepLiveVariables(Program& program, Budget& budget);

}  // namespace lunsen::tccs
