#pragma once

#include "lunsen/runtime/ccs/system.h"

namespace lunsen::ccs {

/// Every term that `root` mentions, through prefixes and names, itself included.
std::vector<TermId> subterms(const System& system, TermId root);

/// Agents that `root` reaches and that call each other in turn with no prefix between. Empty if all
/// recursion is guarded.
std::vector<AgentId> findUnguardedCycle(const System& system, TermId root);

}  // namespace lunsen::ccs
