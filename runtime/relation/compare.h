#pragma once

#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/relation/difference.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// In a preorder, the left system is the implementation and the right one its specification.
enum class Relation {
  Strong,
  Branching,
  DivergenceBranching,
  Weak,
  TraceEquivalence,
  WeakTraceEquivalence,
  Congruence,
  Simulation,
  WeakSimulation,
  Traces,
  WeakTraces,
  Failures,
  FailuresDivergences,
};

/// One side of a comparison.
struct Comparand {
  StateSpace& space;
  /// May be empty.
  Renaming renaming;
  /// Whether confluent steps may be skipped, for a relation that cannot tell.
  bool reduces = false;
  /// For building its graph.
  unsigned threads = 1;

  Behaviour behaviour(Budget& budget, Preserving preserving = Preserving::Everything) const;

  /// As the relation sees it: one that preserves divergence takes `@` for a silent loop.
  Lts ltsFor(Relation relation, Budget& budget) const;
};

/// A formula that explains a "no" is sought only if `explains`. It is model-checked on both sides.
Comparison compare(const Comparand& left, const Comparand& right, Relation relation, bool explains,
                   Budget& budget);

/// `relation` is an equivalence other than the congruence.
Lts minimise(const Lts& lts, Relation relation, Budget& budget);
Lts minimise(const Comparand& system, Relation relation, Budget& budget);

}  // namespace lunsen
