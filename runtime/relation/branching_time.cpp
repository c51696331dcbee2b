#include "lunsen/runtime/relation/branching_time.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/relation/distinguish.h"
#include "lunsen/runtime/relation/pair_game.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

using Pair = PairGame::Pair;

std::set<Label> firstActionsOf(const Lts& lts, State start) {
  std::set<Label> actions;
  std::vector<bool> seen(lts.stateCount());
  seen[start] = true;
  for (std::vector<State> pending{start}; !pending.empty();) {
    const State state = pending.back();
    pending.pop_back();
    for (const Edge edge : lts.edges(state)) {
      if (edge.label != Label::Tau) {
        actions.insert(edge.label);
      } else if (!seen[edge.target]) {
        seen[edge.target] = true;
        pending.push_back(edge.target);
      }
    }
  }
  return actions;
}

/// `<<a>>T` or `[[a]]F`, if only one of the states can begin with some action `a`.
std::optional<Formula> byFirstAction(const Lts& lts, State left, State right) {
  const std::set<Label> ours = firstActionsOf(lts, left);
  std::vector<Label> unshared;
  std::ranges::set_symmetric_difference(ours, firstActionsOf(lts, right),
                                        std::back_inserter(unshared));
  if (unshared.empty()) {
    return std::nullopt;
  }
  const bool isOurs = ours.contains(unshared.front());
  Formula modality{.kind = isOurs ? Formula::Kind::Diamond : Formula::Kind::Box, .weak = true};
  modality.operands.push_back({isOurs ? Formula::Kind::And : Formula::Kind::Or});
  modality.actions.names = {lts.labels[unshared.front()]};
  return modality;
}

/// Two systems side by side, and their classes.
struct Classified {
  Classified(const Lts& left, const Lts& right, Equivalence kind, Budget& budget)
      : equivalence(kind),
        both(disjointUnion(left, right)),
        initial(left.initial, left.stateCount() + right.initial),
        partition(equivalenceClasses(both, kind, budget)) {}

  State classOf(State state) const { return partition.classOf[state]; }
  Pair initialClasses() const { return {classOf(initial.first), classOf(initial.second)}; }
  bool areEquivalent() const { return classOf(initial.first) == classOf(initial.second); }
  Lts quotient(Budget& budget) const { return quotientOf(both, partition, equivalence, budget); }

  /// Of classes.
  std::optional<Formula> formulaFor(State left, const std::vector<State>& others,
                                    Budget& budget) const {
    // The experiments are the saturated system. Where that is large, try to do without.
    constexpr double mostCheapEdges = 1e6;
    const Lts classes = quotient(budget);
    if (equivalence != Equivalence::Strong && others.size() == 1 &&
        !saturatesWithin(classes, mostCheapEdges, budget)) {
      if (std::optional<Formula> formula = byFirstAction(classes, left, others.front())) {
        return formula;
      }
    }
    const Experiments experiments(classes, equivalence, budget);
    const Levels levels(experiments, left, others, greatestFormulaDepth, budget);
    return distinguish(
        experiments, [&](State one, State other) { return levels.depthBetween(one, other); }, left,
        others, budget);
  }

  Equivalence equivalence;
  Lts both;
  Pair initial;
  Partition partition;
};

/// A limit that is reached on the way to an explanation takes nothing from the verdict.
template <class Explain>
Comparison failure(bool explains, const Explain& explain) {
  try {
    return {.formula = explains ? explain() : std::nullopt};
  } catch (const LimitReached&) {
    return {};
  }
}

Comparison verdictOn(const Classified& systems, bool explains, Budget& budget) {
  if (systems.areEquivalent()) {
    return {true};
  }
  return failure(explains, [&] {
    return systems.formulaFor(systems.initialClasses().first, {systems.initialClasses().second},
                              budget);
  });
}

/// The classes that one silent step or more lead to.
std::vector<State> classesAfterSilence(const Classified& systems, State start) {
  std::vector<bool> seen(systems.both.stateCount());
  std::vector<State> classes;
  std::vector<State> pending{start};
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    for (const Edge edge : systems.both.silentEdges(state)) {
      if (!seen[edge.target]) {
        seen[edge.target] = true;
        classes.push_back(systems.classOf(edge.target));
        pending.push_back(edge.target);
      }
    }
  }
  sortUnique(classes);
  return classes;
}

std::optional<Formula> afterSilence(std::optional<Formula> formula, bool negated) {
  if (!formula) {
    return std::nullopt;
  }
  const ActionSet silent{.listsSilent = true};
  const Formula reached{
      Formula::Kind::Diamond, {{Formula::Kind::Diamond, {*formula}, silent, true}}, silent};
  return negated ? Formula{Formula::Kind::Not, {reached}} : reached;
}

Behaviour sideBySide(const Behaviour& left, const Behaviour& right) {
  Behaviour both{disjointUnion(left.lts, right.lts), left.undefined};
  llvm::append_range(both.undefined, right.undefined);
  return both;
}

/// Classes that keep marked and unmarked states apart. The mark's label has no name, so no action
/// can be taken for it.
Partition classesRespecting(Lts lts, const std::vector<bool>& marked, Equivalence equivalence,
                            Budget& budget) {
  const Label mark = lts.labels.unnamed();
  return equivalenceClasses(withLoops(lts, mark, marked), equivalence, budget);
}

}  // namespace

Comparison compareBisimilar(const Lts& left, const Lts& right, Equivalence equivalence,
                            bool explains, Budget& budget) {
  return verdictOn(Classified(left, right, equivalence, budget), explains, budget);
}

Comparison compareCongruent(const Lts& left, const Lts& right, bool explains, Budget& budget) {
  const Classified systems(left, right, Equivalence::Weak, budget);
  if (!systems.areEquivalent()) {
    return verdictOn(systems, explains, budget);
  }
  for (const bool mirrored : {false, true}) {
    const auto [mover, other] =
        mirrored ? Pair(systems.initial.second, systems.initial.first) : systems.initial;
    const std::vector<State> answers = classesAfterSilence(systems, other);
    for (const Edge edge : systems.both.silentEdges(mover)) {
      if (const State reached = systems.classOf(edge.target); !sortedContains(answers, reached)) {
        return failure(explains, [&] {
          return afterSilence(systems.formulaFor(reached, answers, budget), mirrored);
        });
      }
    }
  }
  return {true};
}

Comparison compareSimulated(const Lts& left, const Lts& right, bool isWeak, bool explains,
                            Budget& budget) {
  const Classified systems(left, right, isWeak ? Equivalence::Weak : Equivalence::Strong, budget);
  const Lts quotient = systems.quotient(budget);
  const Lts steps = isWeak ? saturate(quotient, budget) : quotient;
  const auto rules = [&](Pair pair) {
    std::vector<PairGame::Attack> attacks;
    for (const Label label :
         pair.first == pair.second ? std::vector<Label>{} : labelsAt(steps, pair)) {
      addStepAttacks(attacks, steps, pair, label, false);
    }
    return attacks;
  };
  const Pair start = systems.initialClasses();
  const PairGame game(start, rules, budget);
  if (!game.attacksNeeded(start)) {
    return {true};
  }
  const Depths depths = [&](State one, State other) { return game.attacksNeeded({one, other}); };
  return failure(explains, [&] {
    return distinguish(Experiments(quotient, systems.equivalence, budget), depths, start.first,
                       {start.second}, budget);
  });
}

bool areBisimilarWithDivergence(const Behaviour& left, const Behaviour& right, Budget& budget) {
  const Behaviour both = sideBySide(left, right);
  const Partition partition = classesRespecting(
      both.lts, divergentStates(withUndefinedAsDivergence(both)), Equivalence::Weak, budget);
  return partition.classOf[left.lts.initial] ==
         partition.classOf[left.lts.stateCount() + right.lts.initial];
}

bool isPrebisimilar(const Behaviour& left, const Behaviour& right, bool isWeak, Budget& budget) {
  const Behaviour both = sideBySide(left, right);
  const std::vector<bool> divergent =
      isWeak ? divergentStates(withUndefinedAsDivergence(both)) : both.undefined;
  const Equivalence kind = isWeak ? Equivalence::Weak : Equivalence::Strong;
  const Partition partition = classesRespecting(both.lts, divergent, kind, budget);
  const Lts quotient = quotientOf(both.lts, partition, kind, budget);
  const Lts steps = isWeak ? saturate(quotient, budget) : quotient;
  std::vector<bool> diverges(partition.classCount);
  for (State state = 0; state < both.lts.stateCount(); ++state) {
    diverges[partition.classOf[state]] = divergent[state];
  }

  const auto convergesOn = [&](State state, Label label) {
    const auto leadsToDivergence = [&](Edge edge) { return diverges[edge.target]; };
    return !diverges[state] && llvm::none_of(steps.edges(state, label), leadsToDivergence);
  };
  const auto rules = [&](Pair pair) {
    std::vector<PairGame::Attack> attacks(!diverges[pair.first] && diverges[pair.second] ? 1 : 0);
    for (const Label label :
         pair.first == pair.second ? std::vector<Label>{} : labelsAt(steps, pair)) {
      addStepAttacks(attacks, steps, pair, label, false);
      if (convergesOn(pair.first, label)) {
        addStepAttacks(attacks, steps, pair, label, true);
      }
    }
    return attacks;
  };
  const Pair start{partition.classOf[left.lts.initial],
                   partition.classOf[left.lts.stateCount() + right.lts.initial]};
  return !PairGame(start, rules, budget).attacksNeeded(start);
}

}  // namespace lunsen
