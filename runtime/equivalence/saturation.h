#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// The system of weak steps: tau for any number of silent steps, and `a` for `a` among silent ones.
Lts saturate(const Lts& lts, Budget& budget);

/// How many edges that would give, judged from a few states.
double estimateSaturation(const Lts& lts);

}  // namespace lunsen
