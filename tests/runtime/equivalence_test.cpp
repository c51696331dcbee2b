#include "lunsen/runtime/equivalence/equivalence.h"

#include <set>

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/equivalence/weak_splitting.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

constexpr Label a{1};
constexpr Label b{2};
constexpr Label tau = Label::Tau;

Lts ltsOf(State states, const std::vector<Transition>& transitions) {
  return Lts::fromTransitions(twoLabels(), states, transitions);
}

bool agreesWithTwin(const Lts& lts, Equivalence equivalence) {
  Budget budget;
  const Partition partition = equivalenceClasses(lts, equivalence, budget);
  Related found(lts.stateCount());
  for (State left = 0; left < lts.stateCount(); ++left) {
    for (const std::uint32_t right : partition.classOf) {
      found[left].push_back(partition.classOf[left] == right);
    }
  }
  return found == naiveBisimilarity(lts, equivalence);
}

class Bisimilarity : public testing::TestWithParam<Equivalence> {
protected:
  Budget budget;
};

TEST_P(Bisimilarity, AgreesWithItsDefinition) {
  // RapidCheck shrinks a failing list of transitions to one that can be read.
  constexpr State states = 9;
  const auto property = [equivalence = GetParam()] {
    const auto code = rc::gen::resize(100, rc::gen::inRange<unsigned>(0, states * states * 4));
    std::vector<Transition> transitions;
    for (const unsigned number : *rc::gen::container<std::vector<unsigned>>(code)) {
      transitions.push_back(
          {number % states, idAt<Label>(number / states / states % 3), number / states % states});
    }
    RC_ASSERT(agreesWithTwin(ltsOf(states, transitions), equivalence));
  };
  rc::detail::TestParams parameters;
  parameters.seed = 1;
  parameters.maxSuccess = static_cast<int>(seedCount(400));
  parameters.maxSize = 24;
  const rc::detail::TestResult result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata(), parameters);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

TEST_P(Bisimilarity, GivesAnEquivalentQuotientThatCannotShrink) {
  for (unsigned seed = 0; seed < seedCount(300); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const Lts lts = randomLts(dice, 16);
    const Lts quotient = minimise(lts, GetParam(), budget);
    ASSERT_TRUE(agreesWithTwin(lts, GetParam()));
    ASSERT_TRUE(equivalent(lts, quotient, GetParam(), budget));
    ASSERT_EQ(equivalenceClasses(quotient, GetParam(), budget).classCount, quotient.stateCount());
    ASSERT_LE(quotient.transitionCount(), lts.transitionCount());
  }
}

TEST_P(Bisimilarity, KeepsTransitionsASet) {
  EXPECT_EQ(minimise(ltsOf(1, {}), GetParam(), budget).transitionCount(), 0);
  EXPECT_EQ(minimise(ltsOf(1, {{0, a, 0}, {0, a, 0}}), GetParam(), budget).transitionCount(), 1);
  EXPECT_EQ(minimise(ltsOf(2, {{0, a, 1}, {1, a, 0}}), GetParam(), budget).transitionCount(), 1);
}

TEST_P(Bisimilarity, TellsApartEveryStateOfALongChain) {
  constexpr State length = 200'000;
  std::vector<Transition> chain;
  for (State state = 0; state < length; ++state) {
    chain.push_back({state, a, state + 1});
  }
  EXPECT_EQ(minimise(ltsOf(length + 1, chain), GetParam(), budget).stateCount(), length + 1);
}

INSTANTIATE_TEST_SUITE_P(All, Bisimilarity,
                         testing::Values(Equivalence::Strong, Equivalence::Branching,
                                         Equivalence::DivergenceBranching, Equivalence::Weak));

TEST(Equivalences, MilnersThirdTauLawIsWeakButNotBranching) {
  // a.(b + tau.a) against the same plus a.a
  const std::vector<Transition> common{{0, a, 1}, {1, b, 3}, {1, tau, 2}, {2, a, 3}};
  std::vector<Transition> more = common;
  more.push_back({0, a, 2});
  Budget budget;
  EXPECT_TRUE(equivalent(ltsOf(4, common), ltsOf(4, more), Equivalence::Weak, budget));
  EXPECT_FALSE(equivalent(ltsOf(4, common), ltsOf(4, more), Equivalence::Branching, budget));
}

TEST(Equivalences, ASilentCycleCountsOnlyWhereDivergenceIsPreserved) {
  const Lts spinning = ltsOf(2, {{0, tau, 1}, {1, tau, 0}});
  Budget budget;
  EXPECT_TRUE(equivalent(spinning, ltsOf(1, {}), Equivalence::Branching, budget));
  EXPECT_FALSE(equivalent(spinning, ltsOf(1, {}), Equivalence::DivergenceBranching, budget));
  EXPECT_EQ(minimise(spinning, Equivalence::DivergenceBranching, budget).transitionCount(), 1);
}

TEST(Equivalences, ALongSilentChainIsOneState) {
  constexpr State length = 500'000;
  std::vector<Transition> chain;
  for (State state = 0; state < length; ++state) {
    chain.push_back({state, tau, state + 1});
  }
  Budget budget;
  EXPECT_EQ(minimise(ltsOf(length + 1, chain), Equivalence::Weak, budget).stateCount(), 1);
}

void expectSplittingToAgreeWithSaturation(const Lts& lts) {
  Budget budget;
  const Partition split = splitWeakly(lts, budget);
  const Partition saturated =
      equivalenceClasses(saturate(lts, budget), Equivalence::Strong, budget);
  std::set<std::pair<State, State>> pairs;
  for (State state = 0; state < lts.stateCount(); ++state) {
    pairs.emplace(split.classOf[state], saturated.classOf[state]);
  }
  EXPECT_EQ(split.classCount, saturated.classCount);
  EXPECT_EQ(pairs.size(), saturated.classCount);
}

Labels numberedLabels(std::size_t count) {
  Labels labels;
  for (std::size_t number = 0; number < count; ++number) {
    labels.visible("a" + std::to_string(number));
  }
  return labels;
}

// Saturation is held to the definition above. These systems have more blocks than one batch holds,
// and some have more actions than one pass does.
TEST(WeakSplitting, AgreesWithSaturation) {
  for (unsigned seed = 0; seed < seedCount(600); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    const State states = 1 + dice.below(seed % 10 == 0 ? 900 : 20);
    const std::size_t actions = dice.oneIn(2) ? 2 : 1 + dice.below(states);
    std::vector<Transition> steps(dice.below(std::size_t{3} * states));
    for (Transition& step : steps) {
      step = {dice.below(states), idAt<Label>(1 + dice.below(actions)), dice.below(states)};
      step.label = step.target < step.source && !dice.oneIn(3) ? Label::Tau : step.label;
    }
    expectSplittingToAgreeWithSaturation(
        Lts::fromTransitions(numberedLabels(actions), states, steps));
  }
}

/// A silent chain in which each state also has the step that `sideStep` gives it.
Lts silentChain(State length, const std::function<Transition(State)>& sideStep) {
  std::vector<Transition> steps;
  for (State state = 0; state < length; ++state) {
    steps.insert(steps.end(), {{state, tau, state + 1}, sideStep(state)});
  }
  return Lts::fromTransitions(numberedLabels(length), length + 1, steps);
}

// Each state can do an action, or a trace, that those after it cannot. Saturated, the chains would
// have billions of edges.
TEST(Equivalences, TellApartTheStatesOfASilentChainWithoutSaturatingIt) {
  constexpr State length = 50'000;
  const std::vector<std::function<Transition(State)>> sideSteps{
      [](State state) {
        return Transition{state, idAt<Label>(state + 1), length};
      },
      [](State state) {
        return Transition{state, idAt<Label>(state + 1), 0};
      },
      [](State state) {
        return Transition{state, a, state + 1};
      }};
  for (const auto& sideStep : sideSteps) {
    Budget budget;
    const Lts quotient = minimise(silentChain(length, sideStep), Equivalence::Weak, budget);
    EXPECT_EQ(quotient.stateCount(), length + 1);
    EXPECT_EQ(quotient.transitionCount(), 2 * length);
  }
}

// The refinement takes long enough here to split by the length of traces.
TEST_P(Bisimilarity, PairsTheStatesOfTwoCopiesOfASlowChain) {
  constexpr State length = 1000;
  const Lts chain = silentChain(length, [](State state) {
    return Transition{state, a, state + 1};
  });
  EXPECT_EQ(equivalenceClasses(disjointUnion(chain, chain), GetParam(), budget).classCount,
            length + 1);
}

TEST(Equivalences, QuotientsAndContractionsHeedTheBudget) {
  const Lts chain = silentChain(50'000, [](State state) { return Transition{state, a, 0}; });
  const Partition oneClass{std::vector<std::uint32_t>(chain.stateCount()), 1};
  const std::atomic<bool> interrupted = true;
  Budget budget({.interrupted = &interrupted});
  EXPECT_THROW(quotientOf(chain, oneClass, Equivalence::Weak, budget), LimitReached);
  EXPECT_THROW(silentComponents(chain, budget), LimitReached);
}

}  // namespace
}  // namespace lunsen::tests
