#pragma once

#include "lunsen/compiler/tccs/program.h"
#include "lunsen/compiler/tccs/variable_set.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::tccs {

/// Drops the agents that no thread can come to, and numbers the rest in order of execution.
void keepReachableAgents(Program& program);

/// For each agent, the variables that can still make a difference. They are its parameters.
using LiveVariables = Table<AgentId, VariableSet>;

LiveVariables findLiveVariables(const Program& program);

/// Makes each signal carry just the live variables, and drops the bindings of all others.
LiveVariables dropDeadVariables(Program& program, Budget& budget);

/// The same, and lists the parameters of each agent at which a thread can rest. A branch gets no
/// list: nothing that runs needs one, and together they can be as large as the program squared.
void keepLiveVariables(Program& program, Budget& budget);

}  // namespace lunsen::tccs
