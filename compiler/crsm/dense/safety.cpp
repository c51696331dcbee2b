#include "lunsen/compiler/crsm/dense/safety.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/check/safety.h"

namespace lunsen::crsm {

SafetySearch::SafetySearch(Automaton& automaton, std::vector<Property> properties,
                           std::vector<Proposition> goals, Budget& budget)
    : automaton_(automaton),
      properties_(std::move(properties)),
      unreached_(std::move(goals)),
      budget_(budget),
      graph_(automaton, {}, budget),
      search_(graph_, {.onState = std::bind_front(&SafetySearch::inspect, this)}, budget),
      refutations_(properties_.size()) {}

std::optional<TimedEvidence> SafetySearch::refute(std::size_t property, CheckOutcome& search) {
  const ZoneSearch::Node before = search_.nodeCount();
  searchUntil(refutations_[property]);
  search.states = search_.nodeCount() - before;
  search.sawEveryState = isOver_ || property + 1 < properties_.size();
  if (refutations_[property]) {
    return refutations_[property];
  }
  if (limit_) {
    throw LimitReached(*limit_);
  }
  requireAllReadings(graph_);
  search.unreached = unreached_;
  return std::nullopt;
}

void SafetySearch::searchUntil(const std::optional<TimedEvidence>& refutation) {
  try {
    while (!refutation && !isOver_ && !limit_) {
      isOver_ = !search_.advance();
    }
  } catch (const LimitReached& limit) {
    limit_ = limit.what();
  }
}

void SafetySearch::inspect(ZoneSearch::Node node, const SymbolicState& state) {
  const LocationId location = state.place.location;
  isInspected_.resize(std::max<std::size_t>(isInspected_.size(), indexOf(location) + 1));
  const bool isNewLocation = !isInspected_[indexOf(location)];
  isInspected_[indexOf(location)] = true;
  std::erase_if(unreached_, [&](Proposition goal) {
    return isNewLocation && automaton_.satisfies(location, goal);
  });
  for (auto [property, refutation] : llvm::zip(properties_, refutations_)) {
    if (!refutation && breaks(property, state, isNewLocation)) {
      const Finish finish{.isAtRest = property.kind != Property::Kind::Invariant};
      refutation = {timetableOf(search_.movesTo(node), finish, graph_, budget_),
                    refutationOf(property, {})};
    }
  }
}

bool SafetySearch::breaks(const Property& property, const SymbolicState& state,
                          bool isNewLocation) {
  if (property.kind == Property::Kind::Invariant) {
    return isNewLocation && !automaton_.satisfies(state.place.location, property.invariant);
  }
  const bool seeksFault = property.kind == Property::Kind::FaultFree;
  return state.isAtRest && automaton_[state.place.location].atRest ==
                               (seeksFault ? Condition::Faulted : Condition::Deadlocked);
}

Table<TransitionId, bool> transitionsTakenIn(Automaton& automaton, Budget& budget) {
  Table<TransitionId, bool> isTaken(automaton.system().transitions.size());
  const auto note = [&](ZoneSearch::Node /*source*/, const Crossing& crossing,
                        ZoneSearch::Node /*target*/) {
    for (const TransitionId id : crossing.occurrence.transitions()) {
      isTaken[id] = true;
    }
  };
  ZoneGraph graph(automaton, {}, budget);
  ZoneSearch search(graph, {.onCrossing = note}, budget);
  while (llvm::is_contained(isTaken, false)) {
    if (!search.advance()) {
      requireAllReadings(graph);
      break;
    }
  }
  return isTaken;
}

}  // namespace lunsen::crsm
