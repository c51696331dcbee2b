#include "lunsen/compiler/path/history.h"

#include <fmt/format.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::path {
namespace {

Graph graphOf(std::size_t actions, const std::vector<Precedence>& order) {
  std::vector<std::vector<Graph::Vertex>> predecessors(actions);
  for (const Precedence& precedence : order) {
    predecessors[precedence.second].push_back(static_cast<Graph::Vertex>(precedence.first));
  }
  Graph graph;
  for (const std::vector<Graph::Vertex>& list : predecessors) {
    for (const Graph::Vertex predecessor : list) {
      graph.addEdge(predecessor);
    }
    graph.endVertex();
  }
  return graph;
}

}  // namespace

History makeHistory(const std::vector<Action>& actions, const std::vector<Precedence>& order) {
  const Graph backwards = graphOf(actions.size(), order);
  const Components places = stronglyConnectedComponents(backwards);
  for (const auto& [first, second, range] : order) {
    if (places.of[first] == places.of[second]) {
      failAt(range,
             fmt::format("the order has a cycle: {} would precede itself", actions[first].name));
    }
  }
  std::vector<Graph::Vertex> sorted(actions.size());
  for (Graph::Vertex action = 0; action < actions.size(); ++action) {
    sorted[places.of[action]] = action;
  }
  History history;
  for (const Graph::Vertex action : sorted) {
    llvm::BitVector earlier(static_cast<unsigned>(actions.size()));
    for (const Graph::Vertex predecessor : backwards.successors(action)) {
      earlier |= history.earlier[places.of[predecessor]];
      earlier.set(places.of[predecessor]);
    }
    history.actions.push_back(actions[action]);
    history.earlier.push_back(std::move(earlier));
  }
  return history;
}

}  // namespace lunsen::path
