#include "lunsen/runtime/lts/behaviour.h"

#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {
namespace {

/// The states from which silent steps lead to one that `isGoal`.
template <class IsGoal>
std::vector<bool> silentlyBefore(const Lts& lts, IsGoal isGoal) {
  std::vector<bool> found(lts.stateCount());
  std::vector<State> pending;
  const auto include = [&](State state) {
    if (!found[state]) {
      found[state] = true;
      pending.push_back(state);
    }
  };
  for (State state = 0; state < lts.stateCount(); ++state) {
    if (isGoal(state)) {
      include(state);
    }
  }
  const Lts incoming = lts.reversed();
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    for (const Edge edge : incoming.silentEdges(state)) {
      include(edge.target);
    }
  }
  return found;
}

}  // namespace

Lts withUndefinedAsDivergence(const Behaviour& behaviour) {
  return withLoops(behaviour.lts, Label::Tau, behaviour.undefined);
}

Components silentComponents(const Lts& lts) {
  Budget unlimited;
  return silentComponents(lts, unlimited);
}

Components silentComponents(const Lts& lts, Budget& budget) {
  Graph silent;
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.silentEdges(state)) {
      silent.addEdge(edge.target);
    }
    silent.endVertex();
    budget.spend();
  }
  return stronglyConnectedComponents(silent, budget);
}

std::vector<bool> divergentStates(const Lts& lts) {
  const Components components = silentComponents(lts);
  return silentlyBefore(lts, [&](State state) { return components.onCycle(state); });
}

std::vector<bool> silencedStates(const Lts& lts) {
  std::vector<bool> states = silentlyBefore(
      lts, [&](State state) { return lts.silentEdges(state).size() < lts.edges(state).size(); });
  states.flip();
  return states;
}

}  // namespace lunsen
