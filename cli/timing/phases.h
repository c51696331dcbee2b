#pragma once

#include "lunsen/compiler/crsm/simulator.h"

namespace lunsen::cli {

/// A stretch of time that a machine spends in one state, or on one internal command.
struct Phase {
  Time start = 0;
  Time end = 0;
  crsm::StateId state{};
  std::optional<crsm::TransitionId> command;
};

/// They cover the run from its start to its end.
Table<crsm::MachineId, std::vector<Phase>> phasesOf(const crsm::TimedRun& run);

}  // namespace lunsen::cli
