#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Commands : public testing::Test {
protected:
  std::string file(const std::string& body) { return scratch.write("p.lun", program(body)); }

  std::size_t fileCount() const {
    return std::distance(std::filesystem::directory_iterator(scratch.path("")), {});
  }

  Scratch scratch;
  const std::string peterson = sample("peterson.lun");
};

TEST_F(Commands, RefuseBadUsageWithStatus2) {
  const std::vector<Arguments> mistakes{
      {},
      {"chek", peterson},
      {"check"},
      {"check", peterson, "--nonsense"},
      {"check", peterson, "-O2"},
      {"check", peterson, "--max-states", "-1"},
      {"check", peterson, "--max-memory", "lots"},
      {"check", peterson, "--timeout", "nan"},
      {"check", peterson, "--no-warn", "nothing"},
      {"check", peterson, scratch.write("empty.mu", "set S = {};")},
      {"check", scratch.path("absent.lun")},
      {"check", sample("mutex.mu")},
      {"minimise", peterson, "--equiv", "vague"},
      {"minimise", peterson, "--hide", "request"},
      {"minimise", peterson, "-o", scratch.path("x.png")},
      {"minimise", peterson, "-o", scratch.path("absent/x.aut")},
      {"compare", peterson}};
  for (const Arguments& arguments : mistakes) {
    const Outcome outcome = lunsen(arguments);
    EXPECT_EQ(outcome.status, 2) << testing::PrintToString(arguments);
    EXPECT_EQ(outcome.out, "");
    EXPECT_NE(outcome.err, "");
  }
}

TEST_F(Commands, ExitWith1WhenSomethingFails) {
  EXPECT_EQ(lunsen({"check", peterson, sample("mutex.mu"), "--threads", "1", "--no-reduce"}).status,
            0);
  EXPECT_EQ(lunsen({"check", sample("hyman.lun"), sample("mutex.mu")}).status, 1);
  EXPECT_EQ(lunsen({"compare", peterson, sample("hyman.lun")}).status, 1);
}

TEST_F(Commands, NeverSayHoldsAfterALimit) {
  const std::string large = scratch.write("large.lun", filterLock(6).lunsen);
  for (const std::string limit : {"--max-states=1000", "--timeout=0.01", "--max-memory=1K"}) {
    const Outcome outcome = lunsen({"check", large, limit, "--json"});
    EXPECT_EQ(outcome.status, 3);
    EXPECT_EQ(json::parse(outcome.out)["results"][0]["holds"], nullptr);
    for (const Arguments& arguments : {Arguments{"explore", large, limit},
                                       {"minimise", large, limit},
                                       {"compare", large, large, limit}}) {
      EXPECT_EQ(lunsen(arguments).status, 3);
    }
  }
  EXPECT_EQ(lunsen({"check", file("port p: visible; p!"), "--max-states=2"}).status, 0);
  EXPECT_EQ(lunsen({"check", file("port p: visible; p!"), "--max-states=1"}).status, 3);
}

TEST_F(Commands, AnInterruptIsInconclusive) {
  scratch.write("large.lun", filterLock(7).lunsen);
  const Outcome outcome =
      scratch.shell("timeout --preserve-status --foreground -s INT 0.5 lunsen check large.lun");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("inconclusive: interrupted"));
}

TEST_F(Commands, AFailureFoundBeforeALimitStands) {
  const std::string path =
      file("port p: visible 0..9999; assert false par for i in 0..9999 do p!i endfor");
  const Outcome outcome = lunsen({"check", path, "--max-states=1000"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out,
              testing::AllOf(HasSubstr("deadlock-free: unknown"), HasSubstr("fault-free: fails")));
}

TEST_F(Commands, TracesAreShortest) {
  const std::string ports = "port a: visible 0..3; port never; ";
  const auto traceOf = [&](const std::string& body, int result) {
    return answer({"check", file(ports + body)})["results"][result]["counterexample"]["trace"];
  };
  EXPECT_EQ(traceOf("when a!0 -> a!0; a!0; never! | a!1 -> a!2; never! | a!3 -> skip endwhen", 0),
            json({"a!1", "a!2"}));
  EXPECT_EQ(traceOf("var x: 0..3; a?x; for i in 0..3 do a!x + i endfor", 1), json({"a?3", "a!3"}));
  EXPECT_THAT(lunsen({"check", file(ports + "never!")}).out,
              HasSubstr("At the very start nothing can move"));
}

TEST_F(Commands, WriteGraphsThatReadBack) {
  for (const std::string format : {".aut", ".cwb"}) {
    ASSERT_EQ(lunsen({"explore", peterson, "-o", scratch.path("whole" + format)}).status, 0);
    ASSERT_EQ(
        lunsen({"minimise", scratch.path("whole" + format), "-o", scratch.path("small" + format)})
            .status,
        0);
    EXPECT_TRUE(areEquivalent(peterson, scratch.path("whole" + format), "strong"));
    EXPECT_TRUE(areEquivalent(scratch.path("small" + format), peterson, "weak"));
    EXPECT_EQ(answer({"explore", scratch.path("small" + format)})["states"], 29);
  }
  ASSERT_EQ(lunsen({"minimise", peterson, "-o", scratch.path("p.svg")}).status, 0);
  EXPECT_THAT(readFile(scratch.path("p.svg")),
              testing::AllOf(HasSubstr("<svg"), HasSubstr(">enter!1<")));
  EXPECT_EQ(fileCount(), 5);
}

TEST_F(Commands, HideActionsByPortOrOneByOne) {
  const std::string path = file(
      "port a: visible boolean * boolean; port ab: visible; a!(true, true); ab!; a!(true, false)");
  EXPECT_EQ(answer({"minimise", path, "--hide", "a"})["states"], 2);
  EXPECT_EQ(answer({"minimise", path, "--hide", "a!(true,true)"})["states"], 3);
  EXPECT_EQ(answer({"minimise", path, "--hide", "a!(true,true),ab"})["states"], 2);
  EXPECT_TRUE(verdicts({path, "--hide", "a", "-f", "<<ab!>>T"}).at("<<ab!>>T"));
}

TEST_F(Commands, LeaveAnOldFileWholeWhenTheyCannotWriteTheNew) {
  scratch.write("p.lun", pipeline(6).lunsen);
  scratch.write("out.aut", "old");
  scratch.write("out.svg", "old");
  EXPECT_EQ(scratch.shell("ulimit -f 4; lunsen explore p.lun -o out.aut").status, 2);
  EXPECT_EQ(scratch.shell("lunsen explore p.lun -o out.aut --max-states 10").status, 3);
  EXPECT_EQ(scratch.shell("lunsen explore p.lun -o out.svg").status, 2);
  EXPECT_THAT(
      scratch
          .shell(fmt::format("PATH=/none '{}' minimise '{}' -o out.svg", LUNSEN_PROGRAM, peterson))
          .err,
      HasSubstr("needs Graphviz"));
  EXPECT_EQ(readFile(scratch.path("out.aut")) + readFile(scratch.path("out.svg")), "oldold");
  EXPECT_EQ(fileCount(), 3);
  EXPECT_EQ(scratch.shell("lunsen compile p.lun > /dev/full").status, 2);
}

TEST_F(Commands, WarnOfFormulasThatSayLessThanTheySeem) {
  EXPECT_THAT(lunsen({"check", peterson, "-f", "[req!1]F"}).err, HasSubstr("[strong-modality]"));
  EXPECT_THAT(lunsen({"check", peterson, "-f", "[[req!3]]F"}).err,
              HasSubstr("never performs 'req!3'"));
  EXPECT_EQ(lunsen({"check", peterson, "-f", "max(Z. [req!1]T & [-]Z)"}).err, "");
}

}  // namespace
}  // namespace lunsen::tests
