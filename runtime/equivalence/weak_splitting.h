#pragma once

#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {

/// Weak bisimilarity with no saturation, and so in linear memory: it asks which states can weakly
/// reach each block, for many blocks at once. Every silent edge must lead to a lower state.
Partition splitWeakly(const Lts& lts, Budget& budget);

/// Roughly how many edges that visits, for a system that is nearly minimal.
double costOfSplittingWeakly(const Lts& lts);

}  // namespace lunsen
