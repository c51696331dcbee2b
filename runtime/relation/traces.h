#pragma once

#include <random>
#include <set>

#include "lunsen/runtime/space/unfolding.h"

namespace lunsen {

/// The smallest deterministic system with the same traces. If `isWeak`, it has no silent steps.
Lts minimiseTraces(const Lts& lts, bool isWeak, Budget& budget);

/// A shortest trace from the initial state to each state that it reaches.
class ShortestTraces {
public:
  explicit ShortestTraces(const Lts& lts);

  std::vector<Label> to(State state) const;

private:
  State initial_;
  /// The last step of each trace, turned round.
  std::vector<std::optional<Edge>> arrivals_;
};

using TraceVisitor =
    std::function<void(const std::vector<Label>& trace, const Unfolding::States& ends)>;

/// Visits each weak trace of just this length, with the states that it can end in.
void forEachWeakTrace(Unfolding& graph, std::size_t length, const TraceVisitor& visit);

/// A weak trace of this length, or a shorter one after which no visible action is possible.
std::vector<Label> randomWeakTrace(Unfolding& graph, std::size_t length, std::mt19937_64& random);

/// The states whose first visible action can be any of `actions`, and no other.
std::vector<bool> statesWithInitials(const Lts& lts, const std::set<Label>& actions,
                                     Budget& budget);

}  // namespace lunsen
