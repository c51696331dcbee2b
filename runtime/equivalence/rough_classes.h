#pragma once

#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {

/// A head start for the refinement, whose arguments it takes: rounds over the whole system that
/// split by hashes of signatures. Equivalent states always hash alike, so a collision can only
/// leave a split for later.
Partition roughClasses(const Lts& lts, const std::vector<bool>* divergent, Budget& budget);

}  // namespace lunsen
