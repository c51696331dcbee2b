#pragma once

#include "lunsen/runtime/ccs/system.h"

namespace lunsen::ccs {

/// The operands of a term, or the body that it names.
std::vector<TermId> partsOf(const System& system, const Term& term);

/// Those of its parts that act without waiting for a prefix.
std::vector<TermId> unguardedParts(const System& system, const Term& term);

/// Every term that `root` mentions, through prefixes and names, itself included.
std::vector<TermId> subterms(const System& system, TermId root);

/// Agents that `root` reaches and that call each other in turn with no prefix between. Empty if all
/// recursion is guarded.
std::vector<AgentId> findUnguardedCycle(const System& system, TermId root);

/// A recursion that `root` reaches and that can make terms grow without end, in words.
std::optional<std::string> describeGrowth(const System& system, TermId root);

}  // namespace lunsen::ccs
