#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/compiler/lunsen/tccs/variable_set.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::tccs {

/// Drops the agents that no thread can come to, and numbers the rest in order of execution.
void keepReachableAgents(Program& program);

/// For each agent, the variables that can still make a difference. They are its parameters.
using LiveVariables = Table<AgentId, VariableSet>;

/// Makes each signal carry just the live variables, and drops the bindings of all others.
LiveVariables dropDeadVariables(Program& program, Budget& budget);

/// The same, and gives each agent its parameters.
void keepLiveVariables(Program& program, Budget& budget);

}  // namespace lunsen::tccs
