#pragma once

#include <set>

#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/relation/inclusion.h"

// The definitions of the preorders, on systems over `a` and `b` that start in state 0.

namespace lunsen::tests {

struct StepGame {
  bool isWeak;
  /// Bisimulation, and not just simulation.
  bool isSymmetric;
};

/// The first approximation of the relation that no longer holds.
std::optional<std::size_t> naiveDepthOfDifference(const Lts& left, const Lts& right, StepGame game);

/// `P + c.0`, for an action `c` that is new.
Lts plusFreshAction(const Lts& lts);

bool naiveDivergenceEquivalence(const Behaviour& left, const Behaviour& right);
bool naivePrebisimilarity(const Behaviour& left, const Behaviour& right, bool isWeak);

/// Compares the sets of states that the two systems can be in after each trace.
class NaiveObserver {
public:
  NaiveObserver(const Lts& left, const Lts& right, Observations observations)
      : left_(left), right_(right), observations_(observations) {}

  std::optional<std::size_t> shortestExcess() const;
  bool isExcess(const TraceDifference& difference) const;

private:
  using Sets = std::pair<std::set<State>, std::set<State>>;

  Sets after(const Sets& sets, const std::string& action) const;
  Sets initial() const;
  bool isChaotic(const Sets& sets) const;
  bool shows(const Sets& sets, TraceDifference::Kind kind,
             const std::vector<std::string>& refused) const;

  const Lts& left_;
  const Lts& right_;
  Observations observations_;
};

}  // namespace lunsen::tests
