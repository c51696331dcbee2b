#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

// Numbers that weakly bisimilar states share, and that one pass finds. They part at once the states
// of a long chain, which refinement would peel off one at a time.

namespace lunsen {

/// For each state, the fewest visible steps that lead to one of the `goals`, or the greatest number
/// if none do. `incoming` is the reversed system.
std::vector<std::uint32_t> fewestActionsTo(std::vector<State> goals, const Lts& incoming,
                                           Budget& budget);

/// For each state, the length of its longest weak trace, or the greatest number if it has none.
/// `incoming` is the reverse of a system without silent cycles.
std::vector<std::uint32_t> longestTraces(const Lts& incoming, Budget& budget);

}  // namespace lunsen
