#include "lunsen/compiler/lunsen/tccs/worklist.h"

namespace lunsen::tccs {

void Worklist::add(AgentId agent) {
  constexpr std::uint32_t mostVisitsInSweep = 6;
  Entry& entry = entries_[agent];
  if (std::exchange(entry.isPending, true)) {
    return;
  }
  if (entry.sweep < sweep_) {
    entry = {true, sweep_};
  } else if (entry.visits == mostVisitsInSweep) {
    entry = {true, sweep_ + 1};
  }
  ++entry.visits;
  turns_.emplace(entry.sweep, placeOf(indexOf(agent)));
}

std::optional<AgentId> Worklist::take() {
  if (turns_.empty()) {
    return std::nullopt;
  }
  const auto [sweep, place] = turns_.top();
  turns_.pop();
  sweep_ = sweep;
  const auto agent = idAt<AgentId>(placeOf(place));
  entries_[agent].isPending = false;
  return agent;
}

}  // namespace lunsen::tccs
