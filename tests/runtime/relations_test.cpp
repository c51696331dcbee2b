#include <gmock/gmock.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/formula_text.h"
#include "lunsen/runtime/relation/branching_time.h"
#include "lunsen/runtime/relation/compare.h"
#include "lunsen/runtime/space/lts_space.h"
#include "lunsen/tests/support/relation_twins.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

/// Two systems that are often alike: the second is the first with a few edges changed.
struct Neighbours {
  explicit Neighbours(unsigned seed) : dice(seed), left{randomLts(dice, 6)} {
    std::vector<Transition> transitions;
    const State states = left.lts.stateCount();
    for (State state = 0; state < states; ++state) {
      for (const Edge edge : left.lts.edges(state)) {
        transitions.push_back(
            {state, edge.label, dice.oneIn(10) ? dice.below(states) : edge.target});
      }
      left.undefined.push_back(dice.oneIn(8));
      right.undefined.push_back(left.undefined.back() != dice.oneIn(10));
    }
    transitions.push_back({dice.below(states), idAt<Label>(dice.below(3)), dice.below(states)});
    right.lts = Lts::fromTransitions(twoLabels(), states, transitions);
    if (dice.oneIn(2)) {
      std::swap(left, right);
    }
  }

  Comparison compare(Relation relation) const {
    Budget budget;
    LtsSpace first(left.lts);
    LtsSpace second(right.lts);
    return lunsen::compare({first}, {second}, relation, true, budget);
  }

  Dice dice;
  Behaviour left;
  Behaviour right;
};

std::size_t depthOf(const Formula& formula) {
  std::size_t depth = 0;
  for (const Formula& operand : formula.operands) {
    depth = std::max(depth, depthOf(operand));
  }
  return depth + (formula.isModality() ? 1 : 0);
}

void expectDistinguishes(const Comparison& comparison, const Neighbours& pair) {
  ASSERT_TRUE(comparison.formula);
  EXPECT_TRUE(naiveMeaning(*comparison.formula, pair.left.lts, {})[0]);
  EXPECT_FALSE(naiveMeaning(*comparison.formula, pair.right.lts, {})[0]);
  EXPECT_TRUE(readableText(*comparison.formula));
}

/// Runs `holdsOn` on many pairs, and wants both answers to come up often.
void forEachPair(const std::function<bool(const Neighbours&)>& holdsOn) {
  const unsigned count = seedCount(400);
  unsigned held = 0;
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    held += holdsOn(Neighbours(seed)) ? 1 : 0;
  }
  EXPECT_THAT(held, testing::AllOf(testing::Gt(count / 10), testing::Lt(count - count / 10)));
}

TEST(Relations, OfStepsAgreeWithTheirTwinsAtTheLeastDepth) {
  const std::map<Relation, StepGame> games{{Relation::Strong, {false, true}},
                                           {Relation::Weak, {true, true}},
                                           {Relation::Simulation, {false, false}},
                                           {Relation::WeakSimulation, {true, false}}};
  for (const auto& entry : games) {
    forEachPair([&](const Neighbours& pair) {
      const Comparison comparison = pair.compare(entry.first);
      const std::optional<std::size_t> depth =
          naiveDepthOfDifference(pair.left.lts, pair.right.lts, entry.second);
      EXPECT_EQ(comparison.holds, !depth);
      if (depth) {
        expectDistinguishes(comparison, pair);
        EXPECT_EQ(depthOf(comparison.formula.value()), depth);
      }
      return comparison.holds;
    });
  }
}

TEST(Relations, OfTheBranchingKindsAreExplained) {
  for (const auto& entry : std::map<Relation, Equivalence>{
           {Relation::Branching, Equivalence::Branching},
           {Relation::DivergenceBranching, Equivalence::DivergenceBranching}}) {
    forEachPair([&](const Neighbours& pair) {
      const Comparison comparison = pair.compare(entry.first);
      EXPECT_EQ(comparison.holds, naiveBisimilarity(disjointUnion(pair.left.lts, pair.right.lts),
                                                    entry.second)[0][pair.left.lts.stateCount()]);
      if (!comparison.holds) {
        expectDistinguishes(comparison, pair);
      }
      return comparison.holds;
    });
  }
}

TEST(Relations, CongruenceIsWeakBisimilarityBesideAFreshAction) {
  forEachPair([](const Neighbours& pair) {
    const Comparison comparison = pair.compare(Relation::Congruence);
    EXPECT_EQ(comparison.holds,
              !naiveDepthOfDifference(plusFreshAction(pair.left.lts),
                                      plusFreshAction(pair.right.lts), {true, true}));
    if (!comparison.holds) {
      expectDistinguishes(comparison, pair);
    }
    return comparison.holds;
  });
}

TEST(Relations, OfObservationsAgreeWithTheirTwinsAtTheLeastLength) {
  const std::map<Relation, Observations> models{
      {Relation::Traces, Observations::Traces},
      {Relation::WeakTraces, Observations::WeakTraces},
      {Relation::Failures, Observations::StableFailures},
      {Relation::FailuresDivergences, Observations::FailuresDivergences}};
  for (const auto& entry : models) {
    forEachPair([&](const Neighbours& pair) {
      const Comparison comparison = pair.compare(entry.first);
      const NaiveObserver observer(pair.left.lts, pair.right.lts, entry.second);
      EXPECT_EQ(comparison.trace ? std::optional(comparison.trace->trace.size()) : std::nullopt,
                observer.shortestExcess());
      EXPECT_TRUE(comparison.holds || observer.isExcess(comparison.trace.value()));
      return comparison.holds;
    });
  }
}

TEST(Relations, TraceEquivalenceIsInclusionBothWaysAndHasAQuotient) {
  for (const bool isWeak : {false, true}) {
    const Relation relation = isWeak ? Relation::WeakTraceEquivalence : Relation::TraceEquivalence;
    const auto excess = [&](const Lts& one, const Lts& other) {
      return NaiveObserver(one, other, isWeak ? Observations::WeakTraces : Observations::Traces)
          .shortestExcess()
          .value_or(99);
    };
    forEachPair([&](const Neighbours& pair) {
      const Comparison comparison = pair.compare(relation);
      EXPECT_EQ(
          comparison.trace ? comparison.trace->trace.size() : 99,
          std::min(excess(pair.left.lts, pair.right.lts), excess(pair.right.lts, pair.left.lts)));
      Budget budget;
      const Lts quotient = minimise(pair.left.lts, relation, budget);
      EXPECT_EQ(std::min(excess(quotient, pair.left.lts), excess(pair.left.lts, quotient)), 99);
      EXPECT_EQ(equivalent(quotient, minimise(pair.right.lts, relation, budget),
                           Equivalence::Strong, budget),
                comparison.holds);
      return comparison.holds;
    });
  }
}

TEST(Relations, ThatSeeDivergenceAgreeWithTheirTwins) {
  Budget budget;
  forEachPair([&](const Neighbours& pair) {
    const bool holds = areBisimilarWithDivergence(pair.left, pair.right, budget);
    EXPECT_EQ(holds, naiveDivergenceEquivalence(pair.left, pair.right));
    return holds;
  });
  for (const bool isWeak : {false, true}) {
    forEachPair([&](const Neighbours& pair) {
      const bool holds = isPrebisimilar(pair.left, pair.right, isWeak, budget);
      EXPECT_EQ(holds, naivePrebisimilarity(pair.left, pair.right, isWeak));
      return holds;
    });
  }
}

}  // namespace
}  // namespace lunsen::tests
