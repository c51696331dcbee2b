#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// The system of weak steps: tau for any number of silent steps, and `a` for `a` among silent ones.
Lts saturate(const Lts& lts, Budget& budget);

/// Whether that gives at most so many edges. It stores none, and stops once it has seen more.
bool saturatesWithin(const Lts& lts, double mostEdges, Budget& budget);

}  // namespace lunsen
