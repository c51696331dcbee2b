#pragma once

#include <set>

#include "lunsen/tests/support/random_systems.h"

namespace lunsen::tests {

/// What a system does if time passes in equal steps.
struct GridFindings {
  /// The states that the machines can be in together, while none is busy.
  std::set<std::vector<unsigned>> states;
  bool deadlocks = false;
  /// Some `c01!` has no `c10!` within the time allowed.
  bool isLate = false;

  bool operator==(const GridFindings&) const = default;
};

/// Tries every run whose durations are multiples of 1 / `steps`. Nothing if there are too many.
std::optional<GridFindings> searchGrid(const DrawnSystem& system, int steps, int allowed);

}  // namespace lunsen::tests
