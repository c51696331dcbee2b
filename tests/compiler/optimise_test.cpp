#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/tccs/verify.h"
#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class Optimiser : public testing::Test {
protected:
  Compilation compile(const std::string& body) {
    return compileLunsen(
        workspace.sources.add("p.lun", program("port a: visible boolean; " + body)), {}, {},
        workspace);
  }

  /// The elements that keep a register.
  std::vector<std::string> registersOf(const std::string& body) {
    const Compilation compilation = compile(body);
    std::vector<std::string> names;
    for (const tccs::Register& reg : compilation.final->registers) {
      for (Integer element = 0; element < std::ssize(reg.initial); ++element) {
        if (!reg.replacement[element]) {
          names.push_back(compilation.final->types().showElement(reg.name, reg.index, element));
        }
      }
    }
    return names;
  }

  std::pair<State, std::size_t> sizeOf(const std::string& body) {
    const Lts lts = makeModel(compile(body), workspace.budget)->toLts(workspace.budget);
    return {lts.stateCount(), lts.transitionCount()};
  }

  Workspace workspace;
};

using Size = std::pair<State, std::size_t>;

TEST_F(Optimiser, KeepsARegisterOnlyWhereThreadsCanRace) {
  EXPECT_THAT(registersOf("var x: boolean; a?x par a!x"), ElementsAre("x"));
  EXPECT_THAT(registersOf("var x: boolean; a!x par a!x"), IsEmpty());
  EXPECT_THAT(registersOf("var x: boolean; a?x; a!x par a!x; a?x par skip; a!x"), IsEmpty());
  EXPECT_THAT(registersOf("var x: read boolean; var y: boolean; invariant I = y; skip"),
              ElementsAre("x", "y"));
}

TEST_F(Optimiser, TreatsTheElementsOfAnArrayApart) {
  const std::string declarations =
      "var v: array[0..2] of boolean; procedure q(i: in 0..2); a?v[i]; a!v[i] endproc;";
  EXPECT_THAT(registersOf(declarations + "q(0) par q(1) par q(1)"), ElementsAre("v[1]"));
}

TEST_F(Optimiser, ForgetsDeadValues) {
  EXPECT_EQ(sizeOf("var x: boolean; while true do a?x; a!x; a!true endwhile"), Size(4, 5));
  EXPECT_EQ(sizeOf("var count: 0..99; while true do a!true; count := (count + 1) mod 100 endwhile"),
            Size(1, 1));
}

TEST_F(Optimiser, ForgetsWhatIsDeadAtSomeValuesOfAProgramCounter) {
  // At `pc = 0` one state, since `x` is written before it is read; at `pc = 1` one for each `x`.
  EXPECT_EQ(
      sizeOf("var pc: 0..1; var x: 0..9; var seen: read boolean; loop either "
             "atomic await pc = 0; choose v in 0..9 do x := v endchoose; pc := 1 endatomic "
             "| atomic await pc = 1; assert x < 10 and (x < 5 or not seen); pc := 0 endatomic "
             "endeither endloop")
          .first,
      11);
}

TEST_F(Optimiser, RemovesTausUnlessTheyDecideOrDiverge) {
  EXPECT_EQ(sizeOf("tau; a!true; tau; skip; for i in 0..9 do tau endfor; a!false"), Size(3, 2));
  EXPECT_EQ(sizeOf("when tau -> skip | a!true -> skip endwhen"), Size(2, 2));
  EXPECT_EQ(sizeOf("var x: 0..9; while true do x := (x + 1) mod 10; if x = 3 -> tau else skip "
                   "endif endwhile"),
            Size(1, 1));
}

TEST_F(Optimiser, MergesEqualAgentsAndSummands) {
  EXPECT_EQ(
      sizeOf(
          "var x: boolean; var y: boolean; when a!true -> a?x; a!x | a!false -> a?y; a!y endwhen"),
      Size(5, 6));
  const Compilation repeats =
      compile("when a!true -> a!true | a!true -> a!true | false & a!false -> skip endwhen");
  const tccs::Program& result = *repeats.final;
  EXPECT_EQ(result.agents[result.threads[tccs::ThreadId::Main].initial.agent].arms.size(), 1);
}

TEST_F(Optimiser, SharesContinuationsSoThatTccsIsLinear) {
  const auto agentsFor = [&](std::size_t conditionals) {
    return compile("var x: boolean; " +
                   repeated("if x and x -> a?x else a!x endif; ", conditionals))
        .lowered->agents.size();
  };
  EXPECT_EQ(agentsFor(300) - agentsFor(200), agentsFor(200) - agentsFor(100));
}

TEST_F(Optimiser, ItsTypeCheckerFindsDamage) {
  const tccs::Program sound = *compile("var x: boolean; a?x; a!x").final;
  ASSERT_THAT(verify(sound), IsEmpty());
  const auto sender = idAt<tccs::AgentId>(1);

  tccs::Program mistyped = sound;
  mistyped.agents[sender].arms.front().prefix->value =
      mistyped.expressions.constant(TypeId::Number, 1);
  EXPECT_THAT(verify(mistyped), ElementsAre(HasSubstr("wrong type")));

  tccs::Program unbound = sound;
  unbound.agents[sender].parameters = {};
  EXPECT_THAT(verify(unbound), ElementsAre(HasSubstr("unbound")));
}

/// `pattern` for each number from `first` up to `last`, with that as {0} and the one before as {1}.
std::string numbered(const std::string& pattern, int first, int last) {
  std::string text;
  for (int number = first; number < last; ++number) {
    text += fmt::format(fmt::runtime(pattern), number, number - 1);
  }
  return text;
}

/// Copies an input through all the variables, and then reads each: so all are live in between.
std::string throughManyVariables(int count, const std::string& copy) {
  return numbered("var x{0}: boolean; ", 0, count) + "var all: boolean; while true do a?x0; " +
         numbered(copy, 1, count) + "all := true; " +
         numbered("all := all = (x{0} = x0); ", 1, count) + "a!(all = x0) endwhile";
}

// An input, and then the output of the same value.
TEST_F(Optimiser, KeepsTheMeaningOfManyLiveVariables) {
  const std::string echo = "var x: boolean; while true do a?x; a!x endwhile";
  const Scratch scratch;
  const auto saved = [&](const std::string& name, const std::string& body) {
    return scratch.write(name, program("port a: visible boolean; " + body));
  };
  for (const char* copy : {"x{0} := x{1}; ", "while x{0} <> x{1} do x{0} := not x{0} endwhile; ",
                           "if x{1} -> x{0} := true else x{0} := false endif; "}) {
    EXPECT_TRUE(areEquivalent(saved("many.lun", throughManyVariables(300, copy)),
                              saved("echo.lun", echo), "strong"))
        << copy;
  }
}

TEST_F(Optimiser, MergesEqualAgentsAmongManyLiveVariables) {
  const std::string before = numbered("var v{0}: boolean; ", 0, 200) +
                             "var x: boolean; var y: boolean; a?v0; " +
                             numbered("v{0} := v{1}; ", 1, 200);
  const std::string after = numbered("; v0 := v0 = v{0}", 1, 200) + "; a!v0";
  // For each v0: a choice, an input and two outputs. Then the start, `a!true` and the end.
  EXPECT_EQ(sizeOf(before + "when a!true -> a?x; a!x | a!false -> a?y; a!y endwhen" + after).first,
            2 * 4 + 1 + 1 + 1);
}

TEST_F(Optimiser, KeepsOneTauOfALongSilentLoop) {
  const std::string body =
      "var x: boolean; a?x; while true do " + repeated("x := not x; tau; ", 1000) + "skip endwhile";
  EXPECT_EQ(std::ranges::count_if(compile(body).final->agents, &tccs::Agent::isLoneTau), 1);
  EXPECT_EQ(sizeOf(body), Size(2, 3));
}

TEST(Benchmarks, HaveTheStatesThatReasoningGives) {
  const Scratch scratch;
  // A stage is empty or holds one of three values.
  EXPECT_EQ(answer({"explore", scratch.write("p.lun", pipeline(5).lunsen)})["states"], 1024);
  // With its last tau gone, only the cycler with the token is busy, at one of three places.
  EXPECT_EQ(answer({"explore", scratch.write("s.lun", scheduler(6).lunsen)})["states"], 3 * 6);
  EXPECT_EQ(answer({"minimise", scratch.path("s.lun")})["states"], 6);
}

}  // namespace
}  // namespace lunsen::tests
