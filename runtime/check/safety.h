#pragma once

#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

/// Decides the properties that a single state can break, and writes the verdicts to an outcome.
class SafetyChecker {
public:
  /// `outcome` has a verdict for each property.
  SafetyChecker(std::span<const Property> properties, const CheckSettings& settings,
                CheckOutcome& outcome, Budget& budget);

  /// Takes `search` one batch on, and looks through it. False once it has seen every state.
  bool advance(Search& search);

  /// Searches only as far as the verdicts need.
  void checkAlone(StateSpace& space);

private:
  void inspectBatch(Search& search);
  bool refute(std::size_t index, Search& search);
  void decide(std::size_t index, std::optional<Evidence> counterexample);
  void concludeThatAllHold();
  void dropImpossibleFaults(StateSpace& space);
  void checkOnThreads(StateSpace& space, Preserving preserving);
  void checkOnRanks(StateSpace& space, Preserving preserving, Cluster& cluster);
  void lookForGoals(StateSpace& space, StateView state);
  void poolGoals(Cluster& cluster);
  void explain(std::size_t index, Search& search);

  std::span<const Property> properties_;
  const CheckSettings& settings_;
  CheckOutcome& outcome_;
  Budget& budget_;
  std::vector<std::size_t> open_;
  /// By goal. Any thread may set one.
  std::vector<std::atomic<bool>> isReached_;
};

}  // namespace lunsen
