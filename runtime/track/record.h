#pragma once

#include "lunsen/runtime/track/track.h"

namespace lunsen {

/// The track of a run of the narrator's space, from its initial state.
Track recordTrack(std::span<const Step> run, Narrator& narrator);

}  // namespace lunsen
