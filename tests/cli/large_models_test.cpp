#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class LargeModels : public testing::Test {
protected:
  std::string file(const Twins& model) { return scratch.write("model.lun", model.lunsen); }

  Scratch scratch;
};

// A stage is empty or holds one of three values, and the quotient is a queue of up to 8 of them.
TEST_F(LargeModels, APipelineHasTheSameCountsOnAnyThreadsAndFewerReduced) {
  const std::string model = file(pipeline(8));
  for (const char* threads : {"--threads=1", "--threads=2"}) {
    EXPECT_EQ(answer({"check", model, threads, "--no-reduce"})["states"], 65'536);
    EXPECT_EQ(answer({"explore", model, threads})["states"], 65'536);
    EXPECT_LT(answer({"check", model, threads})["states"], 10'000);
  }
  EXPECT_THAT(lunsen({"check", model}).out, HasSubstr("with partial-order reduction"));
  EXPECT_EQ(answer({"minimise", model})["states"], 9841);
  EXPECT_EQ(answer({"minimise", model}), answer({"minimise", model, "--no-reduce"}));
}

// Agents that grow take 32 bits each, so these states are stored as trees.
TEST_F(LargeModels, WideStatesAreCountedRight) {
  const std::string model =
      scratch.write("wide.cwb", "A = a.(b.0 | c.0); All = A | A | A | A | A | A | A;");
  EXPECT_EQ(answer({"explore", model})["states"], 78'125);
}

TEST_F(LargeModels, ADeepDeadlockIsFoundByAShortestRunWhateverTheOptions) {
  const std::string model = scratch.write(
      "deep.cwb",
      "A = a.a.'x.b.0; B = x.b.0; C = c.c.c.c.0; All = (A | B | C | C | C | C | C)\\{x};");
  for (const char* option : {"--threads=1", "--threads=2", "--no-reduce"}) {
    EXPECT_EQ(answer({"check", model, option})["results"][0]["counterexample"]["steps"].size(), 25);
  }
}

TEST_F(LargeModels, EveryLimitEndsWithACount) {
  const std::string model = file(filterLock(7));
  for (const char* command : {"check", "explore", "minimise"}) {
    for (const char* limit :
         {"--max-states=50000", LUNSEN_SANITIZE ? "--timeout=2" : "--timeout=0.2",
          LUNSEN_SANITIZE ? "--max-memory=300M" : "--max-memory=60M"}) {
      const Outcome outcome = scratch.shell(fmt::format("lunsen {} {} {}", command, model, limit));
      EXPECT_EQ(outcome.status, 3);
      EXPECT_THAT(outcome.out, testing::ContainsRegex("inconclusive: .*, after [0-9,]+ states"));
      EXPECT_THAT(outcome.out, testing::Not(HasSubstr("deadlock-free: holds")));
    }
  }
}

TEST_F(LargeModels, ProgressIsShownOnlyOnATerminalAndThenWiped) {
  const std::string command =
      fmt::format("lunsen check {} --timeout=2 --no-warn all", file(filterLock(7)));
  EXPECT_THAT(
      scratch.shell(fmt::format("NO_COLOR=1 script -qec '{}' /dev/null < /dev/null", command)).out,
      AllOf(testing::ContainsRegex("searching: [0-9,]+ states, [0-9,]+ states a second, [0-9]+ MB"),
            HasSubstr("\r\033[Kdeadlock-free: unknown")));
  EXPECT_EQ(scratch.shell(command).err, "");
}

}  // namespace
}  // namespace lunsen::tests
