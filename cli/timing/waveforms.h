#pragma once

#include "lunsen/compiler/crsm/simulator.h"

namespace lunsen::cli {

/// A value change dump (IEEE 1364), with the unit of time as one second.
std::string waveformsOf(const crsm::TimedRun& run, const crsm::System& system);

}  // namespace lunsen::cli
