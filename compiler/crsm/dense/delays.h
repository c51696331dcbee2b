#pragma once

#include "lunsen/compiler/crsm/dense/safety.h"

// How long a response takes to follow its trigger. Each of these throws `LimitReached`, and counts
// its zones in `search`.

namespace lunsen::crsm {

/// A shortest run in which the response is late, or which stops without it.
std::optional<TimedEvidence> runPast(const Deadline& deadline, Automaton& automaton,
                                     CheckOutcome& search, Budget& budget);

struct Delays {
  bool isTriggered = false;
  /// On the negated delay. Nothing if no response ever follows.
  std::optional<zones::Bound> least;
  /// Nothing if the response may never come.
  std::optional<zones::Bound> greatest;
};

/// From each trigger to the next response.
Delays delaysOf(const Succession& succession, Automaton& automaton, CheckOutcome& search,
                Budget& budget);

/// "at least 7, and less than 10".
std::string describe(const Delays& delays, const Succession& succession);

}  // namespace lunsen::crsm
