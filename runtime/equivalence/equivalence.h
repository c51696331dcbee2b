#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// Bisimilarities. `DivergenceBranching` is branching bisimilarity that preserves divergence.
enum class Equivalence { Strong, Branching, DivergenceBranching, Weak };

/// Equivalence classes of states, numbered from 0.
struct Partition {
  std::vector<std::uint32_t> classOf;
  std::uint32_t classCount = 0;
};

Partition equivalenceClasses(const Lts& lts, Equivalence equivalence, Budget& budget);

/// A state for each class, with the same number.
Lts quotientOf(const Lts& lts, const Partition& partition, Equivalence equivalence);
Lts quotientOf(const Lts& lts, const Partition& partition, Equivalence equivalence, Budget& budget);

/// The quotient. Its edges are images of the input's, so it is never the larger of the two.
Lts minimise(const Lts& lts, Equivalence equivalence, Budget& budget);

bool equivalent(const Lts& left, const Lts& right, Equivalence equivalence, Budget& budget);

}  // namespace lunsen
