#pragma once

#include "lunsen/compiler/crsm/dense/timing.h"
#include "lunsen/compiler/crsm/dense/zone_search.h"
#include "lunsen/runtime/check/check.h"

namespace lunsen::crsm {

struct TimedEvidence {
  Timetable timetable;
  /// It has no steps yet, and its `loopStart` counts occurrences.
  Evidence evidence;
};

/// One search for the properties that a single state can break. Whoever asks takes it as far as
/// they need.
class SafetySearch {
public:
  /// `goals` are as in `CheckSettings`.
  SafetySearch(Automaton& automaton, std::vector<Property> properties,
               std::vector<Proposition> goals, Budget& budget);

  /// Nothing if it holds. The budget is told of the zones that this call adds. Throws
  /// `LimitReached`.
  std::optional<TimedEvidence> refute(std::size_t property, CheckOutcome& search);

private:
  void inspect(ZoneSearch::Node node, const SymbolicState& state);
  bool breaks(const Property& property, const SymbolicState& state, bool isNewLocation);
  void searchUntil(const std::optional<TimedEvidence>& refutation);

  Automaton& automaton_;
  std::vector<Property> properties_;
  std::vector<Proposition> unreached_;
  Budget& budget_;
  ZoneGraph graph_;
  ZoneSearch search_;
  std::vector<std::optional<TimedEvidence>> refutations_;
  std::vector<bool> isInspected_;
  bool isOver_ = false;
  std::optional<std::string> limit_;
};

/// The transitions that some run takes.
Table<TransitionId, bool> transitionsTakenIn(Automaton& automaton, Budget& budget);

}  // namespace lunsen::crsm
