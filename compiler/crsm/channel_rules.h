#pragma once

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {

/// One for each port, or for each element of one that is an array.
void declareChannels(const checked::Program& program, System& system);

/// A copy of the transition for each channel that `use` may stand for.
std::vector<Transition> onEachChannel(Transition transition, checked::PortUse use,
                                      const checked::Program& program, const System& system);

/// Gives each channel its sender and its receiver.
void connectChannels(System& system, Diagnostics& diagnostics);

}  // namespace lunsen::crsm
