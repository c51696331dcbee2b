#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/logic/formula.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

struct Property {
  enum class Kind { DeadlockFree, FaultFree, Invariant, Formula };

  Kind kind = Kind::DeadlockFree;
  std::string name;
  Proposition invariant{};
  Formula formula;
};

struct Verdict {
  std::string name;
  /// Nothing if a limit was reached first.
  std::optional<bool> holds;
  std::optional<Evidence> evidence;
};

struct CheckOutcome {
  /// One for each property, in order.
  std::vector<Verdict> verdicts;
  std::uint64_t states = 0;
  /// Whether those are all the states there are.
  bool sawEveryState = false;
  /// The limit that was reached, if one was.
  std::string limit;
  /// The visible actions that can happen; known only if a formula was checked.
  std::optional<std::vector<std::string>> actions;
};

struct CheckSettings {
  /// How formulas see the actions.
  Renaming renaming;
};

/// Checks all the properties in one search. A verdict is "holds" only if the search was complete.
CheckOutcome check(StateSpace& space, std::span<const Property> properties,
                   const CheckSettings& settings, Budget& budget);

}  // namespace lunsen
