#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Among the agents from `first` on, drops those that only call another and bind nothing, and
/// renumbers the rest. They must call only each other, with no cycle, and `held` must be all the
/// other references to them.
void dropPlainJumps(Program& program, AgentId first, std::span<AgentId* const> held);

}  // namespace lunsen::tccs
