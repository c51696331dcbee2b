#include "lunsen/runtime/space/explore.h"

#include "lunsen/runtime/space/reachability.h"

namespace lunsen {

namespace {

void measureAlone(StateSpace& space, Budget& budget, Size& size) {
  Search search(space, budget);
  while (search.advance()) {
    Lts batch;
    appendBatch(search, batch);
    size = {search.stateCount(), size.transitions + batch.transitionCount()};
  }
}

}  // namespace

void measure(StateSpace& space, unsigned threads, Budget& budget, Size& size) {
  if (!space.view(Preserving::Everything)) {
    measureAlone(space, budget, size);
    return;
  }
  Reachability reachability(space, {.threads = threads, .countsTransitions = true}, budget);
  while (reachability.advance()) {
    size = {reachability.stateCount(), reachability.transitionCount()};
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
