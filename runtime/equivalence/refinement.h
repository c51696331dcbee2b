#pragma once

#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {

Partition refineStrong(const Lts& lts, Budget& budget);

/// Every silent edge of `lts` must lead to a lower state. `divergent` marks the states that stand
/// for a silent cycle; where it is all false, divergence is ignored.
Partition refineBranching(const Lts& lts, const std::vector<bool>& divergent, Budget& budget);

}  // namespace lunsen
