#include "lunsen/runtime/ccs/recursion.h"

#include <fmt/format.h>
#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"

namespace lunsen::ccs {
namespace {

using Parts = std::vector<TermId> (*)(const System&, const Term&);

Graph graphOf(const System& system, Parts parts) {
  Graph graph;
  for (const TermId id : IdRange<TermId>{system.terms.size()}) {
    for (const TermId part : parts(system, system.terms[id])) {
      graph.addEdge(indexOf(part));
    }
    graph.endVertex();
  }
  return graph;
}

/// The agents on a shortest cycle through `start`, from the one that was met first.
std::vector<AgentId> cycleThrough(Graph::Vertex start, const Graph& graph, const System& system) {
  llvm::DenseMap<Graph::Vertex, Graph::Vertex> cameFrom;
  std::vector<Graph::Vertex> queue{start};
  for (std::size_t next = 0; cameFrom.count(start) == 0; ++next) {
    for (const Graph::Vertex target : graph.successors(queue[next])) {
      if (cameFrom.try_emplace(target, queue[next]).second) {
        queue.push_back(target);
      }
    }
  }
  std::vector<AgentId> cycle;
  Graph::Vertex vertex = start;
  do {
    if (const Term term = system.terms[idAt<TermId>(vertex)]; term.kind == TermKind::Call) {
      cycle.push_back(term.agent);
    }
    vertex = cameFrom[vertex];
  } while (vertex != start);
  std::ranges::reverse(cycle);
  std::rotate(cycle.begin(), std::ranges::min_element(cycle), cycle.end());
  return cycle;
}

const char* operatorOf(const Term& term) {
  if (term.kind == TermKind::Parallel) {
    return "'|'";
  }
  return term.kind == TermKind::Restriction ? "a restriction" : "a relabelling";
}

}  // namespace

std::vector<TermId> partsOf(const System& system, const Term& term) {
  return term.kind == TermKind::Call ? std::vector{system.agents[term.agent].body} : term.operands;
}

std::vector<TermId> unguardedParts(const System& system, const Term& term) {
  return term.kind == TermKind::Prefix ? std::vector<TermId>{} : partsOf(system, term);
}

std::vector<TermId> subterms(const System& system, TermId root) {
  std::vector<TermId> found{root};
  llvm::DenseSet<std::uint32_t> seen{indexOf(root)};
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const TermId part : partsOf(system, system.terms[found[next]])) {
      if (seen.insert(indexOf(part)).second) {
        found.push_back(part);
      }
    }
  }
  return found;
}

std::vector<AgentId> findUnguardedCycle(const System& system, TermId root) {
  const Graph graph = graphOf(system, unguardedParts);
  const Components components = stronglyConnectedComponents(graph);
  for (const TermId id : subterms(system, root)) {
    if (components.onCycle(indexOf(id))) {
      return cycleThrough(indexOf(id), graph, system);
    }
  }
  return {};
}

std::optional<std::string> describeGrowth(const System& system, TermId root) {
  const Graph graph = graphOf(system, partsOf);
  const Components components = stronglyConnectedComponents(graph);
  for (const TermId id : subterms(system, root)) {
    const Term term = system.terms[id];
    if (term.kind == TermKind::Call && system.agents[term.agent].isCutOff) {
      return fmt::format("the recursion of {} grows through its arguments",
                         system.agents[term.agent].name);
    }
    if (term.isStatic() && components.onCycle(indexOf(id))) {
      std::vector<std::string> names;
      for (const AgentId agent : cycleThrough(indexOf(id), graph, system)) {
        names.push_back(system.agents[agent].name);
      }
      return fmt::format("the recursion {} -> {} grows through {}", fmt::join(names, " -> "),
                         names.front(), operatorOf(term));
    }
  }
  return std::nullopt;
}

}  // namespace lunsen::ccs
