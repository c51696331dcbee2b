#include <gmock/gmock.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/check/check.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

using ltl::Fairness;
using Kind = ltl::Formula::Kind;

/// A few states, whose steps are taken by one thread of three, by two, or by the observer. The one
/// proposition holds in the odd states.
class SmallSpace : public StateSpace {
public:
  explicit SmallSpace(Dice& dice) : steps_(1 + dice.below(4)) {
    const std::vector<std::vector<Choice>> teams{{{0}}, {{0}}, {{1}}, {{1}}, {{2}}, {{0}, {2}}, {}};
    for (std::vector<Step>& steps : steps_) {
      steps.resize(dice.oneIn(8) ? 0 : 1 + dice.below(3));
      for (Step& step : steps) {
        step = {idAt<Label>(dice.below(3)), dice.pick(teams), {dice.below(steps_.size())}};
      }
    }
  }

  PackedState initial() override { return {0}; }
  std::vector<Step> steps(StateView state) override { return steps_[state.front()]; }
  bool satisfies(StateView state, Proposition /*proposition*/) override {
    return state.front() % 2 == 1;
  }
  const Labels& labels() const override { return labels_; }

  Condition expand(StateView state, Successors& successors) override {
    for (const Step& step : steps(state)) {
      *successors.add(step.label) = step.target.front();
    }
    return Condition::Running;
  }

  /// With a silent loop where no thread can move.
  std::vector<Step> waysOn(Word state) const {
    std::vector<Step> ways = steps_[state];
    if (llvm::all_of(ways, [](const Step& step) { return step.choices.empty(); })) {
      ways.push_back({Label::Tau, {}, {state}});
    }
    return ways;
  }

private:
  Labels labels_ = twoLabels();
  std::vector<std::vector<Step>> steps_;
};

struct Lasso {
  std::vector<Step> steps;
  std::size_t loopStart = 0;

  Word stateBefore(std::size_t step) const {
    return step == 0 ? 0 : steps[step - 1].target.front();
  }
};

/// The meaning of a formula on the word of one lasso, position by position.
class LassoWord {
public:
  explicit LassoWord(const Lasso& lasso) {
    for (std::size_t index = 0; index < lasso.steps.size(); ++index) {
      loopStart_ = index == lasso.loopStart ? letters_.size() : loopStart_;
      letters_.push_back({lasso.stateBefore(index), ""});
      if (const Label label = lasso.steps[index].label; label != Label::Tau) {
        letters_.push_back({lasso.stateBefore(index), twoLabels()[label]});
      }
    }
  }

  bool satisfies(const ltl::Formula& formula, std::size_t position = 0) const {
    const auto holdsHere = [&](const ltl::Formula& operand) {
      return satisfies(operand, position);
    };
    switch (formula.kind) {
      case Kind::And:
        return llvm::all_of(formula.operands, holdsHere);
      case Kind::Or:
        return llvm::any_of(formula.operands, holdsHere);
      case Kind::Not:
        return !holdsHere(formula.operands[0]);
      case Kind::Action:
        return letters_[position].action == formula.action;
      case Kind::Predicate:
        return letters_[position].state % 2 == 1;
      default:
        break;
    }
    const bool isUntil = formula.kind == Kind::Until;
    for (std::size_t seen = 0; seen < letters_.size(); ++seen) {
      if (holdsHere(formula.operands[1]) == isUntil) {
        return isUntil;
      }
      if (holdsHere(formula.operands[0]) != isUntil) {
        return !isUntil;
      }
      position = position + 1 == letters_.size() ? loopStart_ : position + 1;
    }
    return !isUntil;
  }

private:
  struct Letter {
    Word state;
    std::string action;
  };

  std::vector<Letter> letters_;
  std::size_t loopStart_ = 0;
};

bool isWeaklyFair(const Lasso& lasso, const SmallSpace& space) {
  const auto isKeptWaiting = [&](const Step& candidate) {
    for (std::size_t index = lasso.loopStart; index < lasso.steps.size(); ++index) {
      const auto moves = [&](Choice member) {
        return llvm::is_contained(lasso.steps[index].choices, member);
      };
      const auto isSameTeam = [&](const Step& step) { return step.choices == candidate.choices; };
      if (llvm::any_of(candidate.choices, moves) ||
          llvm::none_of(space.waysOn(lasso.stateBefore(index)), isSameTeam)) {
        return false;
      }
    }
    return !candidate.choices.empty();
  };
  return llvm::none_of(space.waysOn(lasso.stateBefore(lasso.loopStart)), isKeptWaiting);
}

bool isStronglyFair(const Lasso& lasso, const SmallSpace& space) {
  std::set<std::uint32_t> able;
  std::set<std::uint32_t> moving;
  const auto addThreads = [](const Step& step, std::set<std::uint32_t>& threads) {
    for (const Choice choice : step.choices) {
      threads.insert(choice.thread);
    }
  };
  for (std::size_t index = lasso.loopStart; index < lasso.steps.size(); ++index) {
    addThreads(lasso.steps[index], moving);
    for (const Step& step : space.waysOn(lasso.stateBefore(index))) {
      addThreads(step, able);
    }
  }
  return able == moving;
}

bool isFair(const Lasso& lasso, const SmallSpace& space, Fairness fairness) {
  if (fairness == Fairness::Strong) {
    return isStronglyFair(lasso, space);
  }
  return fairness == Fairness::None || isWeaklyFair(lasso, space);
}

/// Every lasso that begins with `steps` and has at most `more` further ones.
void collectLassos(const SmallSpace& space, Lasso lasso, int more, std::vector<Lasso>& found) {
  const Word here = lasso.stateBefore(lasso.steps.size());
  for (std::size_t start = 0; start < lasso.steps.size(); ++start) {
    if (lasso.stateBefore(start) == here) {
      found.push_back({lasso.steps, start});
    }
  }
  for (const Step& step : more > 0 ? space.waysOn(here) : std::vector<Step>{}) {
    lasso.steps.push_back(step);
    collectLassos(space, lasso, more - 1, found);
    lasso.steps.pop_back();
  }
}

/// The lassos that the evidence stands for.
std::vector<Lasso> lassosOf(const Evidence& evidence, const SmallSpace& space) {
  Lasso lasso{evidence.steps, evidence.loopStart};
  if (evidence.ending == Ending::Stop) {
    lasso.loopStart = lasso.steps.size();
    lasso.steps.push_back(space.waysOn(lasso.stateBefore(lasso.loopStart)).back());
  }
  if (evidence.ending != Ending::Open) {
    EXPECT_EQ(lasso.stateBefore(lasso.loopStart), lasso.stateBefore(lasso.steps.size()));
    return {lasso};
  }
  std::vector<Lasso> continuations;
  collectLassos(space, lasso, 3, continuations);
  return continuations;
}

Verdict verdictOn(SmallSpace& space, Property property, const CheckSettings& settings) {
  Budget budget;
  property.kind = Property::Kind::Linear;
  return check(space, {&property, 1}, settings, budget).verdicts.front();
}

void expectBorneOut(const Verdict& verdict, const SmallSpace& space, const ltl::Formula& formula,
                    Fairness fairness) {
  ASSERT_TRUE(verdict.evidence);
  for (const Lasso& lasso : lassosOf(*verdict.evidence, space)) {
    ASSERT_EQ(LassoWord(lasso).satisfies(formula), verdict.holds);
    ASSERT_TRUE(verdict.evidence->ending == Ending::Open || isFair(lasso, space, fairness));
  }
  std::vector<Lasso> all;
  collectLassos(space, {}, *verdict.holds ? 4 : 0, all);
  for (const Lasso& lasso : all) {
    ASSERT_TRUE(!isFair(lasso, space, fairness) || LassoWord(lasso).satisfies(formula));
  }
}

/// Both on the whole graph and on the fly.
void expectVerdictBorneOut(SmallSpace& space, const ltl::Formula& formula, Fairness fairness) {
  CheckSettings settings{{}, fairness, true};
  const Verdict whole = verdictOn(space, {.linear = formula}, settings);
  settings.smallSpace = 0;
  const Verdict onTheFly = verdictOn(space, {.linear = formula}, settings);
  EXPECT_EQ(onTheFly.holds, whole.holds);
  expectBorneOut(whole, space, formula, fairness);
  expectBorneOut(onTheFly, space, formula, fairness);
}

ltl::Formula infinitelyOften(const ltl::Formula& operand) {
  return {Kind::Release, {{Kind::Or}, {Kind::Until, {{Kind::And}, operand}}}};
}

TEST(Ltl, PremisesOfFairnessMeanWhatTheySay) {
  const std::vector<ltl::Formula> letters{{.kind = Kind::Action, .action = "a"},
                                          {.kind = Kind::Action, .action = "b"},
                                          {Kind::Predicate},
                                          {Kind::Not, {{Kind::Predicate}}}};
  for (unsigned seed = 0; seed < seedCount(700) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    SmallSpace space(dice);
    ltl::Formula premises{Kind::And};
    for (unsigned count = 1 + dice.below(3); count > 0; --count) {
      premises.operands.push_back({Kind::Or,
                                   {{Kind::Not, {infinitelyOften(dice.pick(letters))}},
                                    infinitelyOften(dice.pick(letters))}});
    }
    const ltl::Formula goal = dice.oneIn(2) ? infinitelyOften(dice.pick(letters))
                                            : randomLinearFormula(dice, {"a", "b"}, 1);
    expectVerdictBorneOut(space, {Kind::Or, {{Kind::Not, {premises}}, goal}},
                          idAt<Fairness>(seed % 3));
  }
}

TEST(Ltl, AgreesWithTheMeaningOfEachLasso) {
  for (unsigned seed = 0; seed < seedCount(700) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    SmallSpace space(dice);
    const ltl::Formula formula = randomLinearFormula(dice, {"a", "b"}, 1);
    expectVerdictBorneOut(space, formula, Fairness::None);
    expectVerdictBorneOut(space, formula, Fairness::Weak);
    expectVerdictBorneOut(space, formula, Fairness::Strong);
  }
}

// Few random formulas can tell the kinds of fairness apart, and these often do.
TEST(Ltl, StrongFairnessProvesMoreThanWeak) {
  const std::vector formulas{infinitelyOften({.kind = Kind::Action, .action = "a"}),
                             infinitelyOften({Kind::Predicate})};
  unsigned differences = 0;
  for (unsigned seed = 0; seed < seedCount(700) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    SmallSpace space(dice);
    const ltl::Formula& formula = formulas[seed % 2];
    expectVerdictBorneOut(space, formula, Fairness::Strong);
    const CheckSettings weakly{.fairness = Fairness::Weak};
    const Verdict weak = verdictOn(space, {.linear = formula}, weakly);
    const Verdict strong =
        verdictOn(space, {.linear = formula, .fairness = Fairness::Strong}, weakly);
    EXPECT_GE(strong.holds, weak.holds);
    differences += strong.holds != weak.holds ? 1 : 0;
  }
  EXPECT_GT(differences, 0);
}

TEST(Ltl, AConjunctionHasTheSameVerdictConjunctByConjunct) {
  for (unsigned seed = 0; seed < seedCount(200) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    Dice dice(seed);
    SmallSpace space(dice);
    const ltl::Formula both{
        Kind::And,
        {randomLinearFormula(dice, {"a", "b"}, 1), randomLinearFormula(dice, {"a", "b"}, 1)}};
    const Verdict apart = verdictOn(space, {.linear = both, .conjuncts = {"", ""}}, {});
    ASSERT_EQ(apart.holds, verdictOn(space, {.linear = both}, {}).holds);
    for (const Lasso& lasso :
         *apart.holds ? std::vector<Lasso>() : lassosOf(*apart.evidence, space)) {
      EXPECT_FALSE(LassoWord(lasso).satisfies(both));
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
