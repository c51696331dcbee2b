#include "lunsen/runtime/ccs/recursion.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ccs/semantics.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::ccs {
namespace {

Graph unguardedGraph(const System& system) {
  Graph graph;
  for (const TermId id : IdRange<TermId>{system.terms.size()}) {
    for (const TermId part : unguardedParts(system, system.terms[id])) {
      graph.addEdge(indexOf(part));
    }
    graph.endVertex();
  }
  return graph;
}

/// Walks inside the component of `start` until a term comes up again.
std::vector<Graph::Vertex> cycleFrom(Graph::Vertex start, const Graph& graph,
                                     const Components& components) {
  std::vector<Graph::Vertex> path;
  llvm::DenseSet<Graph::Vertex> seen;
  Graph::Vertex vertex = start;
  while (seen.insert(vertex).second) {
    path.push_back(vertex);
    vertex = *llvm::find_if(graph.successors(vertex), [&](Graph::Vertex next) {
      return components.of[next] == components.of[start];
    });
  }
  return {llvm::find(path, vertex), path.end()};
}

}  // namespace

std::vector<TermId> subterms(const System& system, TermId root) {
  std::vector<TermId> found{root};
  llvm::DenseSet<std::uint32_t> seen{indexOf(root)};
  for (std::size_t next = 0; next < found.size(); ++next) {
    const Term term = system.terms[found[next]];
    const bool isCall = term.kind == TermKind::Call;
    for (const TermId part : isCall ? unguardedParts(system, term) : term.operands) {
      if (seen.insert(indexOf(part)).second) {
        found.push_back(part);
      }
    }
  }
  return found;
}

std::vector<AgentId> findUnguardedCycle(const System& system, TermId root) {
  const Graph graph = unguardedGraph(system);
  const Components components = stronglyConnectedComponents(graph);
  const std::vector<TermId> reached = subterms(system, root);
  const auto start =
      llvm::find_if(reached, [&](TermId id) { return components.onCycle(indexOf(id)); });
  if (start == reached.end()) {
    return {};
  }
  std::vector<AgentId> cycle;
  for (const Graph::Vertex vertex : cycleFrom(indexOf(*start), graph, components)) {
    if (const Term term = system.terms[idAt<TermId>(vertex)]; term.kind == TermKind::Call) {
      cycle.push_back(term.agent);
    }
  }
  std::rotate(cycle.begin(), std::ranges::min_element(cycle), cycle.end());
  return cycle;
}

}  // namespace lunsen::ccs
