#include "lunsen/runtime/ltl/run_graph.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ltl {

void RunGraph::appendBatch(const Search& search) {
  std::vector<std::uint32_t> members;
  for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
    bool threadMoves = false;
    std::uint32_t index = 0;
    for (const Step& step : search.space().steps(search[state])) {
      members.clear();
      for (const Choice& choice : step.choices) {
        members.push_back(choice.thread);
      }
      sortUnique(members);
      threadMoves = threadMoves || !members.empty();
      arcs_.push_back(
          {search.edge(state, index).target, step.label, teams_.intern(members), index});
      ++index;
    }
    if (!threadMoves) {
      arcs_.push_back({state, Label::Tau, Team::Nobody, stays});
    }
    offsets_.push_back(arcs_.size());
  }
}

}  // namespace lunsen::ltl
