#pragma once

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/runtime/support/budget.h"

// `clock?t` puts the time itself into a variable, which can leave a search with no end.

namespace lunsen::crsm {

/// Which readings of the clock can make a difference.
struct Readings {
  /// It stores the time in a variable that something looks at.
  Table<TransitionId, bool> matters;
  /// Its machine can still come to such a transition.
  Table<StateId, bool> liesAhead;
  /// The first that matters, if any does.
  const Transition* first = nullptr;
};

Readings readingsOf(const System& system);

/// "the clock reading 'clock?t' on line 4".
std::string nameOfReading(const Transition& reading);
std::string remarkOnEndlessStates(const Transition& reading);

/// Where the user sets no limit, a search that may never end gets one from this.
void limitEndlessSearch(const Budget& budget);

}  // namespace lunsen::crsm
