#include "lunsen/compiler/path/liveness.h"

#include <cmath>
#include <numeric>
#include <set>

#include <llvm/ADT/BitVector.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/path/monotone.h"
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

/// The product of the paths, in which each of the `free` procedures can always run.
Lts productWith(const std::set<std::string>& free, const Paths& paths, const Expression& expression,
                Budget& budget) {
  ProductSpace space(expression, paths, budget);
  const Lts bare = explore(space, budget);
  Lts product;
  product.labels = bare.labels;
  for (State state = 0; state < bare.stateCount(); ++state) {
    for (const Edge edge : bare.edges(state)) {
      product.addEdge(edge.label, edge.target);
    }
    for (const std::string& name : free) {
      product.addEdge(product.labels.visible(name), state);
    }
    product.endState();
  }
  return product;
}

/// Where braces have no bound, that is the only proof. False if it is not found.
bool isLiveWithCaps(const Paths& paths, const std::set<std::string>& procedures,
                    const Expression& expression, Budget& budget) {
  constexpr std::uint32_t highestCap = 8;
  Paths monotone;
  Paths others;
  std::set<std::string> free = procedures;
  for (const Path* path : paths) {
    (isMonotone(*path) ? monotone : others).push_back(path);
  }
  for (const Path* path : others) {
    for (const Procedure procedure : path->procedures) {
      free.erase(expression.names[procedure]);
    }
  }
  if (monotone.empty()) {
    return false;
  }
  const Lts rest = productWith(free, others, expression, budget);
  const auto hasAll = [&](const llvm::BitVector& future) {
    return future.count() == procedures.size();
  };
  for (std::uint32_t cap = 1; cap <= highestCap; cap *= 2) {
    const Lts capped = cappedProduct(rest, monotone, expression, cap, budget);
    if (llvm::all_of(futuresOf(capped, componentsOf(capped), budget), hasAll)) {
      return true;
    }
  }
  return false;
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
  try {
    constexpr std::uint64_t mostCappedStates = 100'000;
    if (Budget brief = budget.narrowed(mostCappedStates, INFINITY);
        isLiveWithCaps(paths, procedures, expression, brief)) {
      budget.admitStates(brief.states());
      return std::nullopt;
    }
  } catch (const LimitReached&) {
    // The real product may be small.
    budget.check();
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
