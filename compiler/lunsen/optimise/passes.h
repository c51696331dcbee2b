#pragma once

#include <set>

#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

// Each pass leaves a well-typed program that is equivalent to its input modulo
// divergence-preserving branching bisimilarity, with the same faults, deadlocks and observed
// labels. None reads or updates `Agent::parameters`: a pass that needs them finds the live
// variables for itself, and they are listed once at the end.

namespace lunsen::tccs {

/// Turns each register that no two threads can race on into a parameter of the agents that use it.
/// False if there was none.
bool removePrivateRegisters(Program& program, Budget& budget);

/// Also drops the arms that can never be taken: `A + nil = A`.
void propagateConstants(Program& program, Budget& budget);

/// Turns a variable that serves its thread as a program counter into agents, one for each value.
/// The other passes can then tell what is constant or dead at each. False if there was none.
bool reconstructControlFlow(Program& program, Budget& budget);

/// `X.tau.Y = X.Y`, except where the tau guards a loop or moves its thread to another label.
void removeTaus(Program& program, Budget& budget);

/// Replaces a call of an agent that only calls another by a call of that one.
void shortenCalls(Program& program, Budget& budget);

/// Starts the threads that the program starts before it does anything else.
void startThreadsEarly(Program& program, Budget& budget);

/// Merges agents that differ only in their names, and applies `A + A = A`.
void mergeEqualAgents(Program& program, Budget& budget);

/// For each agent, the labels at which a thread that calls it may come to rest. Two are as good as
/// many, so no more are kept.
Table<AgentId, std::set<MarksId>> restingMarks(const Program& program);

}  // namespace lunsen::tccs
