#include "lunsen/runtime/equivalence/equivalence.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/equivalence/refinement.h"
#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/equivalence/weak_splitting.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/lts/transform.h"

namespace lunsen {
namespace {

/// The images of the edges of the states that `contribute`. `loops` says in which classes the
/// silent steps inside survive as a loop.
Lts quotient(const Lts& lts, const Partition& partition, const std::vector<bool>& contributes,
             const std::vector<bool>& loops, Budget& budget) {
  Lts result = Lts::collect(lts.labels, partition.classCount, [&](auto add) {
    for (State state = 0; state < lts.stateCount(); ++state) {
      const State source = partition.classOf[state];
      budget.spend(lts.edges(state).size() + 1);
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
std::vector<bool> contributors(const Lts& lts, const Partition& partition, Equivalence equivalence,
                               Budget& budget) {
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
    budget.spend();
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

/// A system with its silent cycles contracted, so that every silent edge leads to a lower state.
struct Contracted {
  Contracted(const Lts& original, Budget& budget) {
    Components components = silentComponents(original, budget);
    cycles = {std::move(components.of), components.count()};
    divergent = std::move(components.cyclic);
    lts = quotient(original, cycles, std::vector(original.stateCount(), true),
                   std::vector(cycles.classCount, false), budget);
  }

  Partition cycles;
  std::vector<bool> divergent;
  Lts lts;
};

Partition branchingClasses(const Lts& lts, bool preserveDivergence, Budget& budget) {
  Contracted acyclic(lts, budget);
  if (!preserveDivergence) {
    acyclic.divergent.assign(acyclic.divergent.size(), false);
  }
  return compose(std::move(acyclic.cycles),
                 refineBranching(acyclic.lts, acyclic.divergent, budget));
}

/// Saturation can square the number of edges, and refining one costs as much as dozens of visits.
bool isWorthSaturating(const Lts& lts, Budget& budget) {
  const auto size = static_cast<double>(lts.stateCount() + lts.transitionCount());
  return saturatesWithin(lts, std::max(8 * size, costOfSplittingWeakly(lts) / 50), budget);
}

/// `lts` should be minimal under branching bisimilarity, which is far cheaper.
Partition weakClassesOfReduced(const Lts& lts, Budget& budget) {
  if (isWorthSaturating(lts, budget)) {
    return refineStrong(saturate(lts, budget), budget);
  }
  Contracted acyclic(lts, budget);
  return compose(std::move(acyclic.cycles), splitWeakly(acyclic.lts, budget));
}

Partition weakClasses(const Lts& lts, Budget& budget) {
  Partition branching = branchingClasses(lts, false, budget);
  const Lts reduced = quotientOf(lts, branching, Equivalence::Branching, budget);
  return compose(std::move(branching), weakClassesOfReduced(reduced, budget));
}

std::vector<bool> classesWithSilentLoop(const Lts& lts, const Partition& partition,
                                        Equivalence equivalence, Budget& budget) {
  std::vector<bool> loops(partition.classCount, equivalence == Equivalence::Strong);
  if (equivalence == Equivalence::DivergenceBranching) {
    const Components components = silentComponents(lts, budget);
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
  Budget unlimited;
  return quotientOf(lts, partition, equivalence, unlimited);
}

Lts quotientOf(const Lts& lts, const Partition& partition, Equivalence equivalence,
               Budget& budget) {
  const std::vector<bool> loops = classesWithSilentLoop(lts, partition, equivalence, budget);
  return quotient(lts, partition, contributors(lts, partition, equivalence, budget), loops, budget);
}

Lts minimise(const Lts& lts, Equivalence equivalence, Budget& budget) {
  if (equivalence == Equivalence::Weak) {
    const Lts reduced = minimise(lts, Equivalence::Branching, budget);
    const Partition classes = weakClassesOfReduced(reduced, budget);
    return reachablePart(quotientOf(reduced, classes, equivalence, budget), budget);
  }
  const Partition classes = equivalenceClasses(lts, equivalence, budget);
  return reachablePart(quotientOf(lts, classes, equivalence, budget), budget);
}

bool equivalent(const Lts& left, const Lts& right, Equivalence equivalence, Budget& budget) {
  const Partition partition = equivalenceClasses(disjointUnion(left, right), equivalence, budget);
  return partition.classOf[left.initial] == partition.classOf[left.stateCount() + right.initial];
}

}  // namespace lunsen
