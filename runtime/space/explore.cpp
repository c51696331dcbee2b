#include "lunsen/runtime/space/explore.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen {

void measure(StateSpace& space, Budget& budget, Size& size) {
  Search search(space, budget);
  std::vector<Edge> edges;
  while (search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      edges.clear();
      for (std::size_t index = 0; index < search.edgeCount(state); ++index) {
        edges.push_back(search.edge(state, index));
      }
      sortUnique(edges);
      size.transitions += edges.size();
    }
    size.states = search.stateCount();
  }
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

Behaviour exploreBehaviour(StateSpace& space, Budget& budget) {
  if (const Lts* stored = space.stored()) {
    budget.admitStates(stored->stateCount());
    return {*stored, std::vector<bool>(stored->stateCount())};
  }
  Search search(space, budget);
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

Lts explore(StateSpace& space, Budget& budget) {
  return exploreBehaviour(space, budget).lts;
}

}  // namespace lunsen
