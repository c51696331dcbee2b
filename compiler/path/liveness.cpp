#include "lunsen/compiler/path/liveness.h"

#include <numeric>
#include <set>

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/path/product_space.h"
#include "lunsen/runtime/relation/traces.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::path {
namespace {

using Paths = std::vector<const Path*>;

/// Whether it only asks that its procedures exclude each other.
bool allowsEveryOrder(const Path& path, const Expression& expression, Budget& budget) {
  if (path.hasBraces) {
    return false;
  }
  ProductSpace space(expression, {&path}, budget);
  const Lts smallest = minimiseTraces(explore(space, budget), false, budget);
  return smallest.stateCount() == 1 && smallest.transitionCount() == path.procedures.size();
}

/// A path on its own is live, so only those can trap that restrict a procedure together.
Paths entangledPathsOf(const Expression& expression, Budget& budget) {
  Paths paths = singlePathsOf(expression);
  if (paths.size() > 1) {
    llvm::erase_if(paths,
                   [&](const Path* path) { return allowsEveryOrder(*path, expression, budget); });
  }
  Table<Procedure, std::size_t> owners(expression.names.size());
  for (const Path* path : paths) {
    for (const Procedure procedure : path->procedures) {
      ++owners[procedure];
    }
  }
  llvm::erase_if(paths, [&](const Path* path) {
    return llvm::all_of(path->procedures,
                        [&](Procedure procedure) { return owners[procedure] == 1; });
  });
  return paths;
}

Components componentsOf(const Lts& lts) {
  Graph graph;
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      graph.addEdge(edge.target);
    }
    graph.endVertex();
  }
  return stronglyConnectedComponents(graph);
}

/// By component, the labels that can still occur.
std::vector<llvm::BitVector> futuresOf(const Lts& lts, const Components& components,
                                       Budget& budget) {
  std::vector<State> states(lts.stateCount());
  std::iota(states.begin(), states.end(), 0);
  std::ranges::sort(states, {}, [&](State state) { return components.of[state]; });
  std::vector<llvm::BitVector> futures(components.count(),
                                       llvm::BitVector(static_cast<unsigned>(lts.labels.size())));
  for (const State state : states) {
    for (const Edge edge : lts.edges(state)) {
      futures[components.of[state]] |= futures[components.of[edge.target]];
      futures[components.of[state]].set(indexOf(edge.label));
      budget.spend();
    }
  }
  return futures;
}

std::optional<Trap> findTrapIn(Lts lts, const std::set<std::string>& procedures, Budget& budget) {
  for (const std::string& name : procedures) {
    lts.labels.visible(name);
  }
  const Components components = componentsOf(lts);
  const std::vector<llvm::BitVector> futures = futuresOf(lts, components, budget);
  const ShortestTraces traces(lts);
  std::optional<Trap> shortest;
  for (State state = 0; state < lts.stateCount(); ++state) {
    const llvm::BitVector& future = futures[components.of[state]];
    if (future.count() == procedures.size() ||
        (shortest && traces.to(state).size() >= shortest->history.size())) {
      continue;
    }
    shortest.emplace();
    for (const Label label : traces.to(state)) {
      shortest->history.push_back(lts.labels[label]);
    }
    llvm::copy_if(procedures, std::back_inserter(shortest->lost), [&](const std::string& name) {
      return !future[indexOf(lts.labels.visible(name))];
    });
  }
  return shortest;
}

}  // namespace

std::optional<Trap> findTrap(const Expression& expression, Budget& budget) {
  const Paths paths = entangledPathsOf(expression, budget);
  std::set<std::string> procedures;
  for (const Path* path : paths) {
    for (const Procedure procedure : path->procedures) {
      procedures.insert(expression.names[procedure]);
    }
  }
  ProductSpace space(expression, paths, budget);
  const Lts product = explore(space, budget);
  if (!findTrapIn(product, procedures, budget)) {
    return std::nullopt;
  }
  // A state that is a trap is only one reading of a history, and another may go on.
  std::optional<Trap> trap = findTrapIn(minimiseTraces(product, false, budget), procedures, budget);
  if (!trap && llvm::any_of(paths, [](const Path* path) { return path->hasBraces; })) {
    budget.giveUp(
        "every history without concurrent calls can go on, but these braces may read a concurrent "
        "one in a way that cannot");
  }
  return trap;
}

}  // namespace lunsen::path
