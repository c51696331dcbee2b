#include "lunsen/runtime/equivalence/equivalence.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/equivalence/refinement.h"
#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/lts/transform.h"

namespace lunsen {
namespace {

/// The images of the edges of the states that `contribute`. `loops` says in which classes the
/// silent steps inside survive as a loop.
Lts quotient(const Lts& lts, const Partition& partition, const std::vector<bool>& contributes,
             const std::vector<bool>& loops) {
  Lts result = Lts::collect(lts.labels, partition.classCount, [&](auto add) {
    for (State state = 0; state < lts.stateCount(); ++state) {
      const State source = partition.classOf[state];
      for (const Edge edge : contributes[state] ? lts.edges(state) : std::span<const Edge>()) {
        const State target = partition.classOf[edge.target];
        if (edge.label != Label::Tau || source != target || loops[source]) {
          add(source, edge.label, target);
        }
      }
    }
  });
  result.initial = partition.classOf[lts.initial];
  return result;
}

/// Under strong bisimilarity any one state shows all that its class can do. Under branching
/// bisimilarity one with no silent step inside the class does.
std::vector<bool> contributors(const Lts& lts, const Partition& partition,
                               Equivalence equivalence) {
  std::vector<bool> contributes(lts.stateCount(), equivalence == Equivalence::Weak);
  std::vector<bool> isShown(partition.classCount, equivalence == Equivalence::Weak);
  for (State state = 0; state < lts.stateCount(); ++state) {
    const State own = partition.classOf[state];
    if (!isShown[own]) {
      const auto stays = [&](Edge edge) { return partition.classOf[edge.target] == own; };
      contributes[state] = true;
      isShown[own] =
          equivalence == Equivalence::Strong || llvm::none_of(lts.silentEdges(state), stays);
    }
  }
  return contributes;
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
  const Lts acyclic = quotient(lts, cycles, std::vector(lts.stateCount(), true),
                               std::vector(cycles.classCount, false));
  if (!preserveDivergence) {
    components.cyclic.assign(components.count(), false);
  }
  return compose(std::move(cycles), refineBranching(acyclic, components.cyclic, budget));
}

/// Saturation can square the number of edges, so it waits until branching reduction has run.
Partition weakClasses(const Lts& lts, Budget& budget) {
  Partition branching = branchingClasses(lts, false, budget);
  const Lts saturated = saturate(quotientOf(lts, branching, Equivalence::Branching), budget);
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
  return quotient(lts, partition, contributors(lts, partition, equivalence), loops);
}

Lts minimise(const Lts& lts, Equivalence equivalence, Budget& budget) {
  return reachablePart(quotientOf(lts, equivalenceClasses(lts, equivalence, budget), equivalence));
}

bool equivalent(const Lts& left, const Lts& right, Equivalence equivalence, Budget& budget) {
  const Partition partition = equivalenceClasses(disjointUnion(left, right), equivalence, budget);
  return partition.classOf[left.initial] == partition.classOf[left.stateCount() + right.initial];
}

}  // namespace lunsen
