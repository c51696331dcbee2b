#pragma once

#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/network/network.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::ccs {

/// Splits `(A1 | ... | An) \ L` into a process for each `Ai`, whose local states are terms. Any
/// other term is a network of one process. Recursion must be guarded.
Network toNetwork(System system, TermId root, Budget& budget);

}  // namespace lunsen::ccs
