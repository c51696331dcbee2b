#include "lunsen/runtime/space/explore.h"

namespace lunsen {

void measure(Search& search, Size& size) {
  while (search.advance()) {
    size = {search.statesOnAllRanks(), search.transitionCount()};
  }
}

void measure(StateSpace& space, unsigned threads, Budget& budget, Size& size) {
  Search search(space, budget,
                {.storing = Storing::Presence, .threads = threads, .countsTransitions = true});
  measure(search, size);
}

void appendBatch(const Search& search, Lts& lts) {
  for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
    for (std::size_t index = 0; index < search.edgeCount(state); ++index) {
      const Edge edge = search.edge(state, index);
      lts.addEdge(edge.label, edge.target);
    }
    lts.endState();
  }
}

Behaviour exploreBehaviour(StateSpace& whole, Budget& budget, unsigned threads,
                           Preserving preserving) {
  Search search(whole, budget, {.preserving = preserving, .threads = threads});
  StateSpace& space = search.space();
  if (const Lts* stored = space.stored()) {
    budget.admitStates(stored->stateCount());
    return {*stored, std::vector<bool>(stored->stateCount())};
  }
  Behaviour behaviour;
  while (search.advance()) {
    appendBatch(search, behaviour.lts);
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      behaviour.undefined.push_back(space.isUndefined(search[state]));
    }
  }
  behaviour.lts.labels = space.labels();
  return behaviour;
}

Lts explore(StateSpace& space, Budget& budget, unsigned threads) {
  return exploreBehaviour(space, budget, threads).lts;
}

}  // namespace lunsen
