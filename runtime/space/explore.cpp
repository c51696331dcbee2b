#include "lunsen/runtime/space/explore.h"

#include <array>

#include "lunsen/runtime/space/reachability.h"
#include "lunsen/runtime/space/repeats.h"

namespace lunsen {

void measure(Search& search, Size& size) {
  Repeats repeats;
  for (std::uint64_t transitions = 0; search.advance();) {
    const Successors& successors = search.batch().successors();
    transitions += successors.size() - repeats.among(successors, search.batch().bounds()).size();
    std::array onAllRanks{transitions};
    search.workers().sum(onAllRanks);
    size = {search.statesOnAllRanks(), onAllRanks.front()};
  }
}

void measure(StateSpace& space, unsigned threads, Budget& budget, Size& size) {
  if (!space.view(Preserving::Everything)) {
    Search search(space, budget);
    measure(search, size);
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

Behaviour exploreBehaviour(StateSpace& whole, Budget& budget, unsigned threads,
                           Preserving preserving) {
  const std::unique_ptr<StateSpace> reduced =
      preserving == Preserving::Everything ? nullptr : whole.view(preserving);
  StateSpace& space = reduced ? *reduced : whole;
  if (const Lts* stored = space.stored()) {
    budget.admitStates(stored->stateCount());
    return {*stored, std::vector<bool>(stored->stateCount())};
  }
  Search search(space, budget, onThreads(threads, whole, preserving));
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
