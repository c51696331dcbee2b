#include "lunsen/cli/relations.h"

#include <array>

namespace lunsen::cli {

std::span<const RelationName> equivalences() {
  static constexpr std::array<RelationName, 7> names{{
      {Relation::Weak, "weak", "weak bisimilarity"},
      {Relation::Strong, "strong", "strong bisimilarity"},
      {Relation::Branching, "branching", "branching bisimilarity"},
      {Relation::DivergenceBranching, "dpbranching",
       "divergence-preserving branching bisimilarity"},
      {Relation::TraceEquivalence, "trace", "trace equivalence"},
      {Relation::WeakTraceEquivalence, "weak-trace", "weak trace equivalence"},
      {Relation::Congruence, "congruence", "observation congruence"},
  }};
  return names;
}

std::span<const RelationName> preorders() {
  // On finite systems, the testing preorders are those of weak traces and of failures and
  // divergences.
  static constexpr std::array<RelationName, 8> names{{
      {Relation::Simulation, "simulation", "simulation"},
      {Relation::WeakSimulation, "weak-simulation", "weak simulation"},
      {Relation::Traces, "trace", "traces"},
      {Relation::WeakTraces, "weak-trace", "weak traces"},
      {Relation::Failures, "failures", "stable failures"},
      {Relation::FailuresDivergences, "failures-divergences", "failures and divergences"},
      {Relation::WeakTraces, "may", "may testing"},
      {Relation::FailuresDivergences, "must", "must testing"},
  }};
  return names;
}

RelationName defaultEquivalence() {
  return equivalences().front();
}

}  // namespace lunsen::cli
