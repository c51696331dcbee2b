#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// After each `trigger`, a `response` comes before more than `ticks` have passed. A name that ends
/// in `!` stands for every value on that channel.
struct Deadline {
  std::string trigger;
  std::string response;
  std::uint64_t ticks = 0;
};

/// A shortest run in which the response is late, or which stops without it. Every endless run of
/// the space must have endlessly many ticks.
std::optional<Evidence> runPast(const Deadline& deadline, StateSpace& space, Budget& budget);

}  // namespace lunsen
