#include <gmock/gmock.h>

#include "lunsen/runtime/space/search.h"
#include "lunsen/runtime/system/builder.h"
#include "lunsen/tests/support/random_programs.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using ts::UseOfNativeCode;

#if defined(__x86_64__)
constexpr bool hasNativeCode = true;
#else
constexpr bool hasNativeCode = false;
#endif

void expectSameAt(StateView state, StateSpace& interpreted, StateSpace& native) {
  Successors expected(state.size());
  Successors found(state.size());
  ASSERT_EQ(interpreted.expand(state, expected), native.expand(state, found));
  ASSERT_TRUE(std::ranges::equal(expected.words(), found.words()));
  for (std::size_t index = 0; index < expected.size(); ++index) {
    ASSERT_EQ(expected.label(index), found.label(index));
  }
}

/// Returns the number of states.
State expectNativeCodeAgrees(const Compilation& compilation, Budget& budget) {
  const auto interpreted = spaceOf(compilation, UseOfNativeCode::Never, budget);
  const auto native = spaceOf(compilation, UseOfNativeCode::AtOnce, budget);
  const std::size_t propositions =
      compilation.source->predicates.size() + compilation.source->invariants.size();
  Search search(*interpreted, budget);
  while (!testing::Test::HasFailure() && search.advance()) {
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      expectSameAt(search[state], *interpreted, *native);
      for (const Proposition proposition : IdRange<Proposition>{propositions}) {
        EXPECT_EQ(interpreted->satisfies(search[state], proposition),
                  native->satisfies(search[state], proposition));
      }
    }
  }
  EXPECT_EQ(native->runsNatively(), hasNativeCode);
  return search.stateCount();
}

State statesOf(const std::string& body) {
  Workspace workspace;
  return expectNativeCodeAgrees(
      compileLunsen(workspace.sources.add("p.lun", program(body)), {}, {}, workspace),
      workspace.budget);
}

/// Of any shape, over two slots that hold -8..7. No divisor is zero.
ts::ExprId randomNumber(ts::Builder& build, Dice& dice, int depth,
                        std::function<Wide(Wide, Wide)>& meaning) {
  if (depth == 0) {
    const auto leaf = static_cast<Integer>(dice.below(3));
    const Integer constant =
        dice.oneIn(8) ? Integer{1} << 33 : static_cast<Integer>(dice.below(17)) - 8;
    meaning = [=](Wide x, Wide y) { return std::array<Wide, 3>{x, y, constant}[leaf]; };
    return leaf == 2 ? build.constant(constant)
                     : build.apply(Operator::Subtract, build.load(idAt<ts::SlotId>(leaf), 15), 8);
  }
  std::function<Wide(Wide, Wide)> left;
  std::function<Wide(Wide, Wide)> right;
  const ts::ExprId one = randomNumber(build, dice, depth - 1, left);
  const ts::ExprId other = randomNumber(build, dice, dice.oneIn(2) ? 0 : depth - 1, right);
  const auto op = idAt<Operator>(indexOf(Operator::Equal) +
                                 dice.below(indexOf(Operator::Negate) - indexOf(Operator::Equal)));
  meaning = [=](Wide x, Wide y) { return apply(op, left(x, y), right(x, y)).value_or(0); };
  const ts::ExprId isDefined =
      isDivision(op) ? build.apply(Operator::NotEqual, other, 0) : ts::ExprId::One;
  return build.conditional(isDefined, build.apply(op, one, other), ts::ExprId::Zero);
}

TEST(TransitionSystem, CalculatesAsTheOperatorsAreDefined) {
  for (unsigned seed = 0; seed < seedCount(400) && !HasFailure(); ++seed) {
    Dice dice(seed);
    ts::Builder build;
    const ts::SlotId x = build.addSlot(15);
    const ts::SlotId y = build.addSlot(15);
    std::function<Wide(Wide, Wide)> meaning;
    const ts::ExprId value = randomNumber(build, dice, 3, meaning);
    std::vector<PackedState> states;
    for (Word bits = 0; bits < 256; bits += 1 + dice.below(8)) {
      states.push_back({bits});
      const Wide expected = meaning(Wide{build.system.slots[x].get(&bits)} - 8,
                                    Wide{build.system.slots[y].get(&bits)} - 8);
      build.addProposition(narrow(expected) ? build.apply(Operator::Equal, value, *narrow(expected))
                                            : ts::ExprId::One);
    }
    Budget budget;
    for (const UseOfNativeCode native : {UseOfNativeCode::Never, UseOfNativeCode::AtOnce}) {
      const auto space = makeStateSpace(build.system, {native}, budget);
      Successors none(1);
      space->expand(states.front(), none);
      for (const Proposition proposition : build.system.propositions.ids()) {
        EXPECT_TRUE(space->satisfies(states[indexOf(proposition)], proposition)) << "seed " << seed;
      }
    }
  }
}

TEST(NativeCode, AgreesWithTheInterpreterOnRandomPrograms) {
  forEachProgram(0, 300, [](Compilation compilation, Workspace& /*workspace*/, Dice& dice) {
    compilation.final = dice.oneIn(3) ? compilation.lowered : compilation.final;
    Budget small({.states = 3 * mostDirectStates});
    expectNativeCodeAgrees(compilation, small);
  });
}

TEST(NativeCode, HandlesWideStatesManySuccessorsAndManyTemps) {
  // A state for each value of the counter.
  EXPECT_EQ(
      statesOf(
          "var a: array[0..999] of 0..200; var i: 0..1000; invariant I = i = 0 or a[i - 1] = 7; "
          "while true do atomic await i < 1000; a[i] := 7; i := i + 1 endatomic endwhile"),
      1001);
  EXPECT_EQ(statesOf("port p: visible 0..499; var x: 0..499; p?x; p!x"), 1 + 500 + 1);
  // The sum needs six values at once. It is 15 + a[0], so a[0] goes from 0 to 3 and back.
  EXPECT_EQ(statesOf(R"(var a: array[0..5] of 0..5 = {0, 1, 2, 3, 4, 5}; invariant I = a[0] < 6;
      while true do atomic a[0] := (a[0] + (a[1] + (a[2] + (a[3] + (a[4] + a[5]))))) mod 6 endatomic endwhile)"),
            2);
}

TEST(NativeCode, LeavesLongAndEndlessPrivateLoopsToTheInterpreter) {
  const std::string counter = "port a: visible; var i: 0..20000; a!; ";
  EXPECT_EQ(statesOf(counter + "while i < 20000 do i := i + 1 endwhile; a!"), 3);
  EXPECT_EQ(statesOf(counter + "while i < 20000 do i := (i + 1) mod 20000 endwhile; a!"), 2);
}

TEST(TransitionSystem, HasNoStatesForStartingAndJoiningThreads) {
  // Before the choice, and then the two values of x.
  EXPECT_EQ(statesOf(R"(var x: 0..1; invariant I = x <= 1; when tau -> skip | tau -> skip endwhen;
      parfor i in 1..16 do
        while true do atomic x := 1 - x endatomic endwhile par while true do atomic x := 0 endatomic endwhile
      endfor)"),
            3);
  // Which of the two has sent in this round.
  EXPECT_EQ(statesOf("port a: visible; port b: visible; while true do a! par b! endwhile"), 3);
}

TEST(TransitionSystem, RestsWhereThreadsCouldBeStartedAndJoinedForEver) {
  const Scratch scratch;
  const std::string model =
      scratch.write("p.lun", program("while true do skip par begin skip par skip end endwhile"));
  EXPECT_FALSE(verdicts({model, "-f", "LivelockFree"}).at("LivelockFree"));
}

}  // namespace
}  // namespace lunsen::tests
