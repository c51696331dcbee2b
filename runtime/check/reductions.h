#pragma once

#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/space/search.h"

// Finding stubborn sets slows a search by a third, which a reduction has to win back. So each is
// tried on the states that `sample` has expanded, if those are enough to tell.

namespace lunsen {

bool isWorthUsing(StateSpace& reduced, const Search& sample);

/// `Safety` keeps shortest runs, but gains nothing where every thread can affect an invariant.
Preserving reductionForSafety(const Search& sample, bool mayStutter);

void noteSymmetry(const Focused& focused, const CheckSettings& settings, CheckOutcome& outcome);

}  // namespace lunsen
