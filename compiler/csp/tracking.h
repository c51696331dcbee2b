#pragma once

#include "lunsen/compiler/csp/positions.h"
#include "lunsen/compiler/csp/process_space.h"
#include "lunsen/runtime/track/track.h"

namespace lunsen::csp {

/// The track of a run, by Figure 7 of Llorens, Oliver, Silva and Tamarit. Its nodes stand in the
/// order of the paper's references. `space` must keep the places of its terms.
Track trackOf(std::span<const Step> run, ProcessSpace& space, const Positions& positions);

}  // namespace lunsen::csp
