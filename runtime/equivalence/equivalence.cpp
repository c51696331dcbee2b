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

/// A system with its silent cycles contracted, so that every silent edge leads to a lower state.
struct Contracted {
  explicit Contracted(const Lts& original) {
    Components components = silentComponents(original);
    cycles = {std::move(components.of), components.count()};
    divergent = std::move(components.cyclic);
    lts = quotient(original, cycles, std::vector(original.stateCount(), true),
                   std::vector(cycles.classCount, false));
  }

  Partition cycles;
  std::vector<bool> divergent;
  Lts lts;
};

Partition branchingClasses(const Lts& lts, bool preserveDivergence, Budget& budget) {
  Contracted acyclic(lts);
  if (!preserveDivergence) {
    acyclic.divergent.assign(acyclic.divergent.size(), false);
  }
  return compose(std::move(acyclic.cycles),
                 refineBranching(acyclic.lts, acyclic.divergent, budget));
}

/// Saturation can square the number of edges, and refining one costs as much as dozens of visits.
bool isWorthSaturating(const Lts& lts) {
  const double edges = estimateSaturation(lts);
  const auto size = static_cast<double>(lts.stateCount() + lts.transitionCount());
  return edges < 8 * size || 50 * edges < costOfSplittingWeakly(lts);
}

/// `lts` should be minimal under branching bisimilarity, which is far cheaper.
Partition weakClassesOfReduced(const Lts& lts, Budget& budget) {
  if (isWorthSaturating(lts)) {
    return refineStrong(saturate(lts, budget), budget);
  }
  Contracted acyclic(lts);
  return compose(std::move(acyclic.cycles), splitWeakly(acyclic.lts, budget));
}

Partition weakClasses(const Lts& lts, Budget& budget) {
  Partition branching = branchingClasses(lts, false, budget);
  const Lts reduced = quotientOf(lts, branching, Equivalence::Branching);
  return compose(std::move(branching), weakClassesOfReduced(reduced, budget));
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
  if (equivalence == Equivalence::Weak) {
    const Lts reduced = minimise(lts, Equivalence::Branching, budget);
    return reachablePart(quotientOf(reduced, weakClassesOfReduced(reduced, budget), equivalence));
  }
  return reachablePart(quotientOf(lts, equivalenceClasses(lts, equivalence, budget), equivalence));
}

bool equivalent(const Lts& left, const Lts& right, Equivalence equivalence, Budget& budget) {
  const Partition partition = equivalenceClasses(disjointUnion(left, right), equivalence, budget);
  return partition.classOf[left.initial] == partition.classOf[left.stateCount() + right.initial];
}

}  // namespace lunsen
