#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/runtime/logic/solver.h"

namespace lunsen {

/// The part of a system that a breadth-first search has come to so far.
class Prefix {
public:
  /// The states of `graph` from `explored` on stand in it with no edges. `valuation` covers the
  /// others. Both must outlive this.
  Prefix(const Lts& graph, State explored, const Valuation& valuation)
      : graph_(graph), incoming_(graph.reversed()), explored_(explored), valuation_(valuation) {}

  /// Is given the game and its solution once the winner is known.
  using Explainer = llvm::function_ref<void(bool holds, const Game&, const Solution&)>;

  /// Whether the formula holds of the whole system. Nothing if that depends on the rest.
  std::optional<bool> decide(const Formula& formula, Budget& budget, Explainer explain = {}) const;

private:
  const Lts& graph_;
  Lts incoming_;
  State explored_;
  const Valuation& valuation_;
};

/// With states that have no edges, so that it has that many.
Lts paddedTo(State states, Lts graph);

}  // namespace lunsen
