#pragma once

#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/relation/difference.h"

// The relations that need both systems whole. A formula is sought only where `explains` is set, and
// only once the verdict stands.

namespace lunsen {

Comparison compareBisimilar(const Lts& left, const Lts& right, Equivalence equivalence,
                            bool explains, Budget& budget);

/// Milner's observation congruence: weak bisimilarity, in which a first tau is answered by at least
/// one.
Comparison compareCongruent(const Lts& left, const Lts& right, bool explains, Budget& budget);

/// Whether `right` simulates `left`.
Comparison compareSimulated(const Lts& left, const Lts& right, bool isWeak, bool explains,
                            Budget& budget);

/// Weak bisimilarity in which related states agree on whether they can diverge.
bool areBisimilarWithDivergence(const Behaviour& left, const Behaviour& right, Budget& budget);

/// The bisimulation preorder: `right` answers every step of `left`, and where `left` converges on
/// an action, so does `right`, and `left` answers its steps with that action. A state diverges on
/// an action that can lead it to a divergence. In the weak preorder silent cycles diverge too.
/// After Walker, "Bisimulation and Divergence".
bool isPrebisimilar(const Behaviour& left, const Behaviour& right, bool isWeak, Budget& budget);

}  // namespace lunsen
