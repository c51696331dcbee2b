#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lunsen {

class Budget;

/// A directed graph, built one vertex at a time in order.
class Graph {
public:
  using Vertex = std::uint32_t;

  /// Adds an edge from the vertex that `endVertex` will close next.
  void addEdge(Vertex target) { targets_.push_back(target); }
  void endVertex() { offsets_.push_back(static_cast<std::uint32_t>(targets_.size())); }

  Vertex size() const { return static_cast<Vertex>(offsets_.size() - 1); }
  std::span<const Vertex> successors(Vertex vertex) const {
    return {targets_.data() + offsets_[vertex], targets_.data() + offsets_[vertex + 1]};
  }

private:
  std::vector<std::uint32_t> offsets_{0};
  std::vector<Vertex> targets_;
};

/// Strongly connected components, numbered so that no edge leads to a higher number.
struct Components {
  std::vector<std::uint32_t> of;  ///< By vertex.
  std::vector<bool> cyclic;       ///< By component: whether an edge lies inside it.

  std::uint32_t count() const { return static_cast<std::uint32_t>(cyclic.size()); }
  bool onCycle(Graph::Vertex vertex) const { return cyclic[of[vertex]]; }
};

Components stronglyConnectedComponents(const Graph& graph);
Components stronglyConnectedComponents(const Graph& graph, Budget& budget);

/// What the roots reach. Apart from cycles, each vertex stands before its successors.
std::vector<Graph::Vertex> reversePostorder(const Graph& graph,
                                            std::span<const Graph::Vertex> roots);

}  // namespace lunsen
