#include "lunsen/runtime/equivalence/distances.h"

#include <limits>

namespace lunsen {
namespace {

constexpr std::uint32_t endless = std::numeric_limits<std::uint32_t>::max();

}  // namespace

std::vector<std::uint32_t> fewestActionsTo(std::vector<State> goals, const Lts& incoming,
                                           Budget& budget) {
  std::vector<std::uint32_t> distances(incoming.stateCount(), endless);
  std::vector<State> level = std::move(goals);
  std::vector<State> nextLevel;
  for (std::uint32_t distance = 0; !level.empty(); ++distance) {
    while (!level.empty()) {
      const State state = level.back();
      level.pop_back();
      if (distances[state] != endless) {
        continue;
      }
      distances[state] = distance;
      for (const Edge edge : incoming.edges(state)) {
        (edge.label == Label::Tau ? level : nextLevel).push_back(edge.target);
      }
      budget.spend(incoming.edges(state).size() + 1);
    }
    std::swap(level, nextLevel);
  }
  return distances;
}

/// Takes off a state once all its successors are gone. What stays can reach a cycle.
std::vector<std::uint32_t> longestTraces(const Lts& incoming, Budget& budget) {
  std::vector<std::uint32_t> edgesLeft(incoming.stateCount());
  for (State state = 0; state < incoming.stateCount(); ++state) {
    for (const Edge edge : incoming.edges(state)) {
      ++edgesLeft[edge.target];
    }
  }
  std::vector<State> ready;
  for (State state = 0; state < incoming.stateCount(); ++state) {
    if (edgesLeft[state] == 0) {
      ready.push_back(state);
    }
  }
  std::vector<std::uint32_t> lengths(incoming.stateCount());
  while (!ready.empty()) {
    const State state = ready.back();
    ready.pop_back();
    for (const auto [label, source] : incoming.edges(state)) {
      lengths[source] = std::max(lengths[source], lengths[state] + (label == Label::Tau ? 0 : 1));
      if (--edgesLeft[source] == 0) {
        ready.push_back(source);
      }
    }
    budget.spend(incoming.edges(state).size() + 1);
  }
  for (State state = 0; state < incoming.stateCount(); ++state) {
    lengths[state] = edgesLeft[state] == 0 ? lengths[state] : endless;
  }
  return lengths;
}

}  // namespace lunsen
