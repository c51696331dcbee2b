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

Lts explore(StateSpace& space, Budget& budget) {
  Search search(space, budget);
  Lts lts;
  while (search.advance()) {
    appendBatch(search, lts);
  }
  lts.labels = space.labels();
  return lts;
}

}  // namespace lunsen
