#include "lunsen/runtime/equivalence/equivalence.h"

#include <set>

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/equivalence/weak_splitting.h"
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

// Saturation is held to the definition above. These systems have more blocks than one batch holds.
TEST(WeakSplitting, AgreesWithSaturation) {
  Budget budget;
  for (unsigned seed = 0; seed < seedCount(300); ++seed) {
    Dice dice(seed);
    const State states = 1 + dice.below(seed % 10 == 0 ? 900 : 20);
    std::vector<Transition> steps(dice.below(std::size_t{3} * states));
    for (Transition& step : steps) {
      step = {dice.below(states), dice.pick<Label>({a, b}), dice.below(states)};
      step.label = step.target < step.source && !dice.oneIn(3) ? Label::Tau : step.label;
    }
    const Lts lts = ltsOf(states, steps);
    const Partition split = splitWeakly(lts, budget);
    const Partition saturated =
        equivalenceClasses(saturate(lts, budget), Equivalence::Strong, budget);
    std::set<std::pair<State, State>> pairs;
    for (State state = 0; state < states; ++state) {
      pairs.emplace(split.classOf[state], saturated.classOf[state]);
    }
    ASSERT_EQ(split.classCount, saturated.classCount) << seed;
    ASSERT_EQ(pairs.size(), saturated.classCount) << seed;
  }
}

}  // namespace
}  // namespace lunsen::tests
