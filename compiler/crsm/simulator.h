#pragma once

#include "lunsen/compiler/crsm/history.h"
#include "lunsen/compiler/crsm/monitor.h"

namespace lunsen::crsm {

struct SimulationSettings {
  std::uint64_t seed = 0;
  /// A duration is its lower bound plus a multiple of this, or else its upper bound.
  Time grain = timeUnit / 100;
  /// What happens at this time is the last.
  std::optional<Time> until;
  /// Of transitions that are completed; a communication is one.
  std::optional<std::uint64_t> steps;
};

struct TimedRun {
  History history;
  /// `Running` if the run was cut.
  Condition condition = Condition::Running;
  Configuration last;
  /// The run is cut as soon as there is one, so they all happen at its end.
  std::vector<Violation> violations;
};

/// The algorithm of the paper's section 4.2.
TimedRun simulate(const System& system, const SimulationSettings& settings, Budget& budget);

/// The run in which these happen, each at its time, and which is cut at `end` unless it stops. Only
/// what is wrong at its end is a violation.
TimedRun runAlong(std::span<const Occurrence> occurrences, Time end, const System& system,
                  Budget& budget);

}  // namespace lunsen::crsm
