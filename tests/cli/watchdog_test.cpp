#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

/// The work in these tests would never end by itself, so they need no clock.
class Stopping : public testing::Test {
protected:
  /// Sends the signal once `condition` holds in the shell.
  Outcome signalled(const std::string& command, const std::string& condition,
                    const std::string& signal) {
    return scratch.shell(
        fmt::format("{} & job=$!; until {}; do sleep 0.02; done; kill -{} $job; "
                    "wait $job",
                    command, condition, signal));
  }

  /// A Graphviz that notes its process id, and never finishes.
  void installEndlessDot() {
    scratch.write("dot", "#!/bin/sh\necho $$ > pid.new; mv pid.new pid; exec sleep 250\n");
    scratch.shell("chmod +x dot");
  }

  void expectNothingLeftBehind() {
    EXPECT_NE(scratch.shell("kill -0 $(cat pid)").status, 0);
    EXPECT_EQ(scratch.shell("rm pid; ls -A").out, "a.svg\ndot\n");
    EXPECT_EQ(readFile(scratch.path("a.svg")), "old");
  }

  /// In megabytes.
  int peakOf(const std::string& command, Outcome& outcome) {
    outcome = scratch.shell("env time -q -f %M -o peak " + command);
    return std::stoi(readFile(scratch.path("peak"))) / 1024;
  }

  Scratch scratch;
  /// Standard input that stays open and silent.
  const std::string withSilentInput = "mkfifo in; exec 3<> in; rm in; ";
};

TEST_F(Stopping, ATimeoutEndsAWaitForInput) {
  for (const std::string& command :
       {std::string("check - --lang lun"), std::string("explore - --lang aut"),
        "simulate " + sample("peterson.lun")}) {
    const Outcome outcome =
        scratch.shell(fmt::format("{}lunsen {} --timeout 0.05 <&3", withSilentInput, command));
    EXPECT_EQ(outcome.status, 3) << command;
    EXPECT_THAT(outcome.out, HasSubstr("inconclusive: reached the time limit of 0.05 s"));
  }
}

TEST_F(Stopping, ASignalEndsAWaitForInput) {
  for (const char* signal : {"INT", "TERM", "HUP"}) {
    const Outcome outcome =
        signalled(withSilentInput + "rm -f log; lunsen check - --lang lun --json -v <&3 2> log",
                  "grep -qs started log", signal);
    EXPECT_EQ(outcome.status, 3) << signal;
    EXPECT_EQ(nlohmann::json::parse(outcome.out)["inconclusive"], "interrupted");
  }
  const Outcome script =
      signalled(withSilentInput + "lunsen script -v <&3 2> log2", "grep -qs started log2", "TERM");
  EXPECT_EQ(script.status, 3);
}

TEST_F(Stopping, ASignalWhileDrawingLeavesNoPictureNoDraftAndNoChild) {
  installEndlessDot();
  scratch.write("a.svg", "old");
  for (const char* signal : {"INT", "TERM"}) {
    for (const char* command : {"minimise", "track --seed 1"}) {
      const Outcome outcome = signalled(
          fmt::format("PATH=.:$PATH lunsen {} {} -o a.svg", command, sample("buffer.lun")),
          "test -f pid", signal);
      EXPECT_EQ(outcome.status, 3) << command;
      expectNothingLeftBehind();
    }
  }
}

TEST_F(Stopping, AnInterruptedReportIsNotWritten) {
  installEndlessDot();
  scratch.write("a.svg", "old");
  const Outcome outcome =
      signalled(fmt::format("PATH=.:$PATH lunsen check {} --json -o r.html", sample("buffer.lun")),
                "test -f pid", "INT");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["results"][0]["holds"], true);
  EXPECT_THAT(outcome.err, HasSubstr("interrupted"));
  expectNothingLeftBehind();
}

TEST_F(Stopping, TheMemoryLimitHoldsWithinAQuarterInEveryPhase) {
  if (LUNSEN_SANITIZE) {
    GTEST_SKIP() << "the sanitizers take more than the limit";
  }
  scratch.write("long.lun", program("var x: 0..1; " + repeated("x := 1 - x;\n", 200'000) + "skip"));
  const std::string filter = sample("filter.lun");
  for (const std::string& job :
       {std::string("check long.lun"), "explore " + filter + " -D N=6 -o a.aut",
        fmt::format("check {} -D N=4 -f '{}T'", filter, repeated("[-]", 400)),
        "check " + filter + " -D N=6 --ltl 'G F true'", "minimise " + filter + " -D N=6"}) {
    Outcome outcome;
    EXPECT_LE(peakOf("lunsen " + job + " --max-memory 100M", outcome), 125) << job;
    EXPECT_EQ(outcome.status, 3) << job;
    EXPECT_THAT(outcome.out, HasSubstr("reached the memory limit of 100 MB")) << job;
  }
  EXPECT_EQ(scratch.shell("ls -A | grep -c -e part -e a.aut").out, "0\n");
}

TEST_F(Stopping, AScriptGoesOnAfterTheMemoryLimit) {
  if (LUNSEN_SANITIZE) {
    GTEST_SKIP() << "the sanitizers take more than the limit";
  }
  scratch.write("a.cwb", "agent C = a.b.c.C;\nsize C" + repeated("|C", 15) + ";\nsize C;\n");
  for (const char* limit : {"40M", "60M", "100M"}) {
    const Outcome outcome = scratch.shell(std::string("lunsen script a.cwb --max-memory ") + limit);
    EXPECT_THAT(outcome.err, HasSubstr("a.cwb:2:1: inconclusive: reached the memory limit"));
    EXPECT_EQ(outcome.out, "C has 3 states.\n") << limit;
  }
}

TEST(MemoryLimit, MayHaveAFraction) {
  const Outcome outcome =
      lunsen({"explore", sample("filter.lun"), "-D", "N=6", "--max-memory", "0.00390625G"});
  EXPECT_THAT(outcome.out, HasSubstr("memory limit of 4 MB"));
  for (const char* wrong : {"1.5.1G", ".G", "0.0", "-1G", "1e3", "inf"}) {
    EXPECT_EQ(lunsen({"check", sample("buffer.lun"), "--max-memory", wrong}).status, 2) << wrong;
  }
}

}  // namespace
}  // namespace lunsen::tests
