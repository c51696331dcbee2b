#pragma once

#include "lunsen/runtime/check/check.h"
#include "lunsen/runtime/logic/prefix.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

/// The graph of a breadth-first search so far, on which modal formulas are tried as it grows.
class GrowingGraph {
public:
  /// `propositions` are evaluated in every state.
  GrowingGraph(StateSpace& space, Preserving preserving, std::span<const Proposition> propositions,
               const CheckSettings& settings, Budget& budget);

  Search& search() { return search_; }
  bool isComplete() const { return isComplete_; }

  /// Takes the search on by `advance`, to its end or until it has about that many states.
  void growTo(std::uint64_t states, llvm::function_ref<bool()> advance);

  /// As formulas see it.
  const Lts& lts();

  /// Leaves the verdict open if the states so far do not decide it.
  void judge(const Formula& formula, bool wantsCounterexample, bool wantsWitness, Verdict& verdict);

private:
  Step causeOf(State source, Edge edge);

  const CheckSettings& settings_;
  Budget& budget_;
  Search search_;
  bool isComplete_ = false;
  State explored_ = 0;
  std::uint64_t successors_ = 0;
  Lts raw_;
  Valuation valuation_;
  std::optional<Lts> shown_;
  std::optional<Prefix> prefix_;
};

}  // namespace lunsen
