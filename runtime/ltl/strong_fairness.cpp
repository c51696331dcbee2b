#include "lunsen/runtime/ltl/strong_fairness.h"

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::ltl {
namespace {

/// Pairs of a component and a thread that takes a step inside it.
using Movers = llvm::DenseSet<std::pair<std::uint32_t, std::uint32_t>>;

Movers moversIn(const Components& components, const Product& product, const RunGraph& graph) {
  Movers movers;
  for (Product::Node node = 0; node < product.size(); ++node) {
    for (const Product::Link& link : product.links(node)) {
      if (!components.onCycle(node) || components.of[link.target] != components.of[node]) {
        continue;
      }
      for (const std::uint32_t thread : graph.membersOf(link.arc->team)) {
        movers.insert({components.of[node], thread});
      }
    }
  }
  return movers;
}

/// Whether a thread could move in the state, and yet never does inside the component.
bool starvesThread(State state, std::uint32_t component, const Movers& movers,
                   const RunGraph& graph) {
  const auto isStarved = [&](std::uint32_t thread) {
    return !movers.contains({component, thread});
  };
  return llvm::any_of(graph.arcs(state), [&](const RunGraph::Arc& arc) {
    return llvm::any_of(graph.membersOf(arc.team), isStarved);
  });
}

}  // namespace

/// Emerson and Lei's decomposition for Streett conditions, from "Modalities for Model Checking:
/// Branching Time Logic Strikes Back", on all components at once. What is left of a component has
/// lost a thread for good, so there is at most one round more than there are threads.
Components stronglyFairComponents(const Product& product, const RunGraph& graph, Budget& budget) {
  std::vector<bool> isBarred(product.size());
  while (true) {
    Components components = product.components(isBarred);
    const Movers movers = moversIn(components, product, graph);
    bool areFair = true;
    for (Product::Node node = 0; node < product.size(); ++node) {
      if (components.onCycle(node) &&
          starvesThread(product.stateOf(node), components.of[node], movers, graph)) {
        isBarred[node] = true;
        areFair = false;
      }
      budget.spend();
    }
    if (areFair) {
      return components;
    }
  }
}

}  // namespace lunsen::ltl
