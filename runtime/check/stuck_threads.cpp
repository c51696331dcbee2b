#include "lunsen/runtime/check/stuck_threads.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

using Threads = std::vector<std::uint32_t>;

/// For each state, the threads that take a step somewhere on some run from it.
class FutureMovers {
public:
  FutureMovers(const RunGraph& graph, Budget& budget) : graph_(graph) {
    Graph plain;
    std::vector<State> states;
    for (State state = 0; state < graph.stateCount(); ++state) {
      for (const RunGraph::Arc& arc : graph.arcs(state)) {
        plain.addEdge(arc.target);
      }
      plain.endVertex();
      states.push_back(state);
    }
    components_ = stronglyConnectedComponents(plain);
    movers_.resize(components_.count(), sets_.intern({}));
    // No edge leads to a higher component, so each is done before those that lead to it.
    std::ranges::sort(states, {}, [&](State state) { return components_.of[state]; });
    for (const State state : states) {
      gatherAt(state);
      budget.spend();
    }
  }

  const Threads& of(State state) const { return sets_[movers_[components_.of[state]]]; }

private:
  enum class SetId : std::uint32_t {};

  void gatherAt(State state) {
    for (const RunGraph::Arc& arc : graph_.arcs(state)) {
      add(graph_.membersOf(arc.team), state);
      add(of(arc.target), state);
    }
  }

  void add(const Threads& threads, State state) {
    if (std::ranges::includes(of(state), threads)) {
      return;
    }
    Threads both;
    std::ranges::set_union(of(state), threads, std::back_inserter(both));
    movers_[components_.of[state]] = sets_.intern(both);
  }

  const RunGraph& graph_;
  Components components_;
  Interner<SetId, Threads> sets_;
  /// By component.
  std::vector<SetId> movers_;
};

}  // namespace

std::optional<Evidence> runToStuckThread(Search& search, const RunGraph& graph, Budget& budget) {
  const FutureMovers movers(graph, budget);
  for (State state = 0; state < graph.stateCount(); ++state) {
    Threads stuck = search.space().activeThreads(search.copyOf(state));
    llvm::erase_if(stuck,
                   [&](std::uint32_t thread) { return sortedContains(movers.of(state), thread); });
    if (!stuck.empty()) {
      return Evidence{.steps = search.runTo(state), .ending = Ending::Stuck, .stuck = stuck};
    }
    budget.spend();
  }
  return std::nullopt;
}

}  // namespace lunsen
