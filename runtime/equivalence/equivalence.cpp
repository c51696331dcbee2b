#include "lunsen/runtime/equivalence/equivalence.h"

#include "lunsen/runtime/equivalence/refinement.h"
#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/lts/transform.h"

namespace lunsen {
namespace {

/// `keepsSilentLoop(class)` says whether the silent steps inside a class survive as a loop.
template <class KeepsSilentLoop>
Lts quotient(const Lts& lts, const Partition& partition, KeepsSilentLoop keepsSilentLoop) {
  Lts result = Lts::collect(lts.labels, partition.classCount, [&](auto add) {
    for (State state = 0; state < lts.stateCount(); ++state) {
      const State source = partition.classOf[state];
      for (const Edge edge : lts.edges(state)) {
        const State target = partition.classOf[edge.target];
        if (edge.label != Label::Tau || source != target || keepsSilentLoop(source)) {
          add(source, edge.label, target);
        }
      }
    }
  });
  result.initial = partition.classOf[lts.initial];
  return result;
}

Lts quotientWithoutSilentLoops(const Lts& lts, const Partition& partition) {
  return quotient(lts, partition, [](State) { return false; });
}

/// `second` partitions the classes of `first`.
Partition compose(Partition first, const Partition& second) {
  for (std::uint32_t& number : first.classOf) {
    number = second.classOf[number];
  }
  first.classCount = second.classCount;
  return first;
}

Partition branchingClasses(const Lts& lts, bool preserveDivergence, Budget& budget) {
  Components components = silentComponents(lts);
  Partition cycles{.classOf = std::move(components.of), .classCount = components.count()};
  const Lts acyclic = quotientWithoutSilentLoops(lts, cycles);
  if (!preserveDivergence) {
    components.cyclic.assign(components.count(), false);
  }
  return compose(std::move(cycles), refineBranching(acyclic, components.cyclic, budget));
}

/// Saturation can square the number of edges, so it waits until branching reduction has run.
Partition weakClasses(const Lts& lts, Budget& budget) {
  Partition branching = branchingClasses(lts, false, budget);
  const Lts saturated = saturate(quotientWithoutSilentLoops(lts, branching), budget);
  return compose(std::move(branching), refineStrong(saturated, budget));
}

std::vector<bool> classesWithSilentLoop(const Lts& lts, const Partition& partition,
                                        Equivalence equivalence) {
  std::vector<bool> loops(partition.classCount, equivalence == Equivalence::Strong);
  if (equivalence == Equivalence::DivergenceBranching) {
    const Components components = silentComponents(lts);
    for (State state = 0; state < lts.stateCount(); ++state) {
      if (components.onCycle(state)) {
        loops[partition.classOf[state]] = true;
      }
    }
  }
  return loops;
}

}  // namespace

Partition equivalenceClasses(const Lts& lts, Equivalence equivalence, Budget& budget) {
  if (equivalence == Equivalence::Strong) {
    return refineStrong(lts, budget);
  }
  if (equivalence == Equivalence::Weak) {
    return weakClasses(lts, budget);
  }
  return branchingClasses(lts, equivalence == Equivalence::DivergenceBranching, budget);
}

Lts quotientOf(const Lts& lts, const Partition& partition, Equivalence equivalence) {
  const std::vector<bool> loops = classesWithSilentLoop(lts, partition, equivalence);
  return quotient(lts, partition, [&](State state) { return loops[state]; });
}

Lts minimise(const Lts& lts, Equivalence equivalence, Budget& budget) {
  return reachablePart(quotientOf(lts, equivalenceClasses(lts, equivalence, budget), equivalence));
}

bool equivalent(const Lts& left, const Lts& right, Equivalence equivalence, Budget& budget) {
  const Partition partition = equivalenceClasses(disjointUnion(left, right), equivalence, budget);
  return partition.classOf[left.initial] == partition.classOf[left.stateCount() + right.initial];
}

}  // namespace lunsen
