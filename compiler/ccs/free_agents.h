#pragma once

#include "lunsen/compiler/ccs/ast.h"

namespace lunsen::workbench {

/// The names of agents that have no definition, in `agent` and in all that it uses. Each is listed
/// once, in the order in which it is met.
std::vector<std::string> freeAgentNames(const AgentSyntax& agent, const Definitions& definitions);

}  // namespace lunsen::workbench
