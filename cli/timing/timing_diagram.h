#pragma once

#include "lunsen/compiler/crsm/simulator.h"

namespace lunsen::cli {

/// SVG: a lane for each machine, and an arrow for each message. Throws `InputError`, located at
/// `destination`, if the run is too long to draw.
std::string timingDiagramOf(const crsm::TimedRun& run, const crsm::System& system,
                            const std::string& destination);

}  // namespace lunsen::cli
