#pragma once

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

enum class Ending : std::uint8_t {
  Deadlock,
  Fault,
  Violation,  ///< The invariant is false in the last state.
};

/// A run from the initial state that shows why a verdict is what it is.
struct Evidence {
  std::vector<Step> steps;
  Ending ending = Ending::Deadlock;
  /// For a `Violation`.
  Proposition proposition{};
};

}  // namespace lunsen
