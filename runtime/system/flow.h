#pragma once

#include "lunsen/runtime/system/system.h"

namespace lunsen::ts {

/// What is known whenever the code comes to an instruction. It lets native code backtrack by a
/// plain jump.
struct Arrival {
  static constexpr std::uint32_t nobody = std::numeric_limits<std::uint32_t>::max();
  static constexpr std::uint32_t several = nobody - 1;

  /// The number of the transition that is being tried.
  std::uint32_t transition = nobody;
  bool mayHaveStored = false;
  bool mayHaveForked = false;

  bool isReached() const { return transition != nobody; }
  /// Then backtracking goes straight on to the next transition.
  bool isAlone() const { return transition != several && !mayHaveForked; }
  bool operator==(const Arrival&) const = default;
};

/// By address. Transitions are numbered by their places in `entries`.
std::vector<Arrival> arrivalsIn(const System& system, std::span<const Target> entries);

/// The first instruction from there on that is more than a jump or a note.
std::uint32_t firstDeedAt(Target target, const System& system);

}  // namespace lunsen::ts
