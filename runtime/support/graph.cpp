#include "lunsen/runtime/support/graph.h"

#include <algorithm>
#include <limits>

#include "lunsen/runtime/support/budget.h"

namespace lunsen {
namespace {

using Vertex = Graph::Vertex;
constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

/// Tarjan's algorithm with a stack of its own, since a path may be as long as the graph.
class ComponentSearch {
public:
  explicit ComponentSearch(const Graph& graph) : graph_(graph), order_(graph.size(), none) {
    components_.of.assign(graph.size(), none);
  }

  Components run(Budget& budget) && {
    for (Vertex root = 0; root < graph_.size(); ++root) {
      if (order_[root] == none) {
        enter(root);
      }
      while (!path_.empty()) {
        advance();
        budget.spend();
      }
    }
    return std::move(components_);
  }

private:
  struct Visit {
    Vertex vertex;
    std::uint32_t nextEdge;
    std::uint32_t lowest;
  };

  void enter(Vertex vertex) {
    order_[vertex] = visited_++;
    open_.push_back(vertex);
    path_.push_back({vertex, 0, order_[vertex]});
  }

  void advance() {
    Visit& visit = path_.back();
    const auto successors = graph_.successors(visit.vertex);
    if (visit.nextEdge == successors.size()) {
      leave();
      return;
    }
    const Vertex target = successors[visit.nextEdge++];
    if (order_[target] == none) {
      enter(target);
    } else if (components_.of[target] == none) {
      visit.lowest = std::min(visit.lowest, order_[target]);
    }
  }

  void leave() {
    const Visit visit = path_.back();
    path_.pop_back();
    if (visit.lowest == order_[visit.vertex]) {
      closeComponent(visit.vertex);
    } else {
      path_.back().lowest = std::min(path_.back().lowest, visit.lowest);
    }
  }

  void closeComponent(Vertex root) {
    const auto successors = graph_.successors(root);
    const bool loops = std::find(successors.begin(), successors.end(), root) != successors.end();
    const bool cyclic = loops || open_.back() != root;
    while (components_.of[root] == none) {
      components_.of[open_.back()] = components_.count();
      open_.pop_back();
    }
    components_.cyclic.push_back(cyclic);
  }

  const Graph& graph_;
  Components components_;
  std::vector<std::uint32_t> order_;
  std::vector<Vertex> open_;
  std::vector<Visit> path_;
  std::uint32_t visited_ = 0;
};

}  // namespace

Components stronglyConnectedComponents(const Graph& graph) {
  Budget unlimited;
  return stronglyConnectedComponents(graph, unlimited);
}

Components stronglyConnectedComponents(const Graph& graph, Budget& budget) {
  return ComponentSearch(graph).run(budget);
}

std::vector<Vertex> reversePostorder(const Graph& graph, std::span<const Vertex> roots) {
  std::vector<Vertex> order;
  std::vector<bool> seen(graph.size());
  // Edges are taken last to first, so that the first successor comes first in the result.
  std::vector<std::pair<Vertex, std::size_t>> path;
  const auto enter = [&](Vertex vertex) {
    if (!seen[vertex]) {
      seen[vertex] = true;
      path.emplace_back(vertex, graph.successors(vertex).size());
    }
  };
  for (const Vertex root : roots) {
    const std::size_t start = order.size();
    enter(root);
    while (!path.empty()) {
      auto& [vertex, edgesLeft] = path.back();
      if (edgesLeft == 0) {
        order.push_back(vertex);
        path.pop_back();
      } else {
        enter(graph.successors(vertex)[--edgesLeft]);
      }
    }
    std::reverse(order.begin() + start, order.end());
  }
  return order;
}

}  // namespace lunsen
