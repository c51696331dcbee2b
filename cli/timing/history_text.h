#pragma once

#include "lunsen/cli/invocation.h"
#include "lunsen/compiler/crsm/simulator.h"

namespace lunsen::cli {

// The run's history has been projected already.

/// A whole one is in the form that `check --history` reads.
std::string historyAsText(const crsm::TimedRun& run, crsm::Projection projection,
                          const crsm::System& system);
Json historyAsJson(const crsm::TimedRun& run, crsm::Projection projection,
                   const crsm::System& system);

/// As comments.
std::string endingAsText(const crsm::TimedRun& run, const crsm::System& system);

}  // namespace lunsen::cli
