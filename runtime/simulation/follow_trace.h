#pragma once

#include <string>

#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

struct FollowedTrace {
  /// How many of the actions can happen in a row.
  std::size_t length = 0;
  /// A shortest run with just those visible actions.
  std::vector<Step> steps;
};

FollowedTrace followTrace(StateSpace& space, const std::vector<std::string>& actions,
                          Budget& budget);

}  // namespace lunsen
