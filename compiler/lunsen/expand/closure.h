#pragma once

#include "lunsen/compiler/lunsen/expand/automata.h"

// Two ways to find the steps that an export must hold. Both throw `InputError` if there are too
// many.

namespace lunsen::tccs {

/// Lets every read meet every value that is ever written, and every receive every value that is
/// ever sent. Its cost follows the size of the parts, however large the whole state space is.
Automata closeOverValues(Expansion& expansion, const Spelling& spell, Budget& budget);

/// Takes just the steps of the reachable states. Nothing if there are many of those.
std::optional<Automata> followReachableStates(Expansion& expansion, const Spelling& spell,
                                              Budget& budget);

}  // namespace lunsen::tccs
