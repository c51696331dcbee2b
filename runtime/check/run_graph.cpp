#include "lunsen/runtime/check/run_graph.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen {

void RunGraph::appendBatch(const Search& search) {
  std::vector<std::uint32_t> members;
  for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
    std::uint32_t index = 0;
    for (const Step& step : search.space().steps(search[state])) {
      members.clear();
      for (const Choice& choice : step.choices) {
        members.push_back(choice.thread);
      }
      sortUnique(members);
      arcs_.push_back({search.edge(state, index++).target, teams_.intern(members)});
    }
    offsets_.push_back(arcs_.size());
  }
}

}  // namespace lunsen
