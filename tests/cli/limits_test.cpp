#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

/// The sanitizers need far more address space than the program does.
constexpr const char* underOneGigabyte = LUNSEN_SANITIZE ? "" : "ulimit -v 1048576; ";

/// `pattern` for 1 to `count`, with that number as `{0}` and the one before as `{1}`.
std::string numbered(const std::string& pattern, int count) {
  std::string text;
  for (int number = 1; number <= count; ++number) {
    text += fmt::format(fmt::runtime(pattern), number, number - 1);
  }
  return text;
}

std::string bracketed(const std::string& core, std::size_t depth) {
  return repeated("(", depth) + core + repeated(")", depth);
}

TEST(Limits, AreMetWithAMessageInAGigabyte) {
  const std::vector<std::array<std::string, 3>> cases{
      {"p.lun", program("await " + bracketed("true", 100'000)), "nested too deeply"},
      {"p.lun", program("var x: 0..4000000000; skip"), "a type may have at most"},
      {"p.lun",
       program("procedure q0; skip endproc;" + numbered("procedure q{0}; q{1}; q{1} endproc;", 40) +
               "q40"),
       "the program needs more than"},
      {"p.lun", program(numbered("var a{0}: array[1..65536] of boolean;", 5000) + "skip"),
       "more than 524,288 variables"},
      {"p.crsm",
       "system S; machine M;" + numbered("var a{0}: array[1..65536] of time;", 5000) +
           "state A; endmachine; endsys;",
       "more than 524,288 variables"},
      {"p.lun", std::string(17 << 20, ' '), "at most 16 MB"},
      {"p.cwb", "agent A = " + bracketed("0", 100'000) + ";", "nested too deeply"},
      {"p.cwb", "agent P0 = a.0;" + numbered("agent P{0} = P{1} | P{1};", 40),
       "at most 131,072 parallel parts"},
      {"p.cwb", "agent A = 0; prop P0 = T;" + numbered("prop P{0} = P{1} & P{1};", 40),
       "formula is too large"},
      {"p.aut", "des (0,0,1000000000000)\n", "a system may have at most"},
      {"p.aut", "des (0,1000000000000,4000000000)\n(0,a,1)\n", "the file ends after 1 transition"}};
  const Scratch scratch;
  for (const auto& [name, text, message] : cases) {
    scratch.write(name, text);
    const Outcome outcome = scratch.shell(fmt::format("{}lunsen check {}", underOneGigabyte, name));
    EXPECT_GE(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err + outcome.out, HasSubstr(message));
  }
}

TEST(Limits, OnNestingAreAsHighAsTheManualSays) {
  const std::string negations = repeated("not (", 150) + "true" + repeated(")", 150);
  for (const std::string& body :
       {"await " + bracketed("true", 200), "await " + negations,
        repeated("if true -> ", 400) + "skip" + repeated(" endif", 400)}) {
    EXPECT_EQ(lunsen({"check", "-", "--lang", "lun"}, program(body)).status, 0) << body;
  }
  EXPECT_EQ(lunsen({"check", "-", "--lang", "cwb", "-f", bracketed("<a>T", 200)},
                   "agent A = " + bracketed("a.A", 200) + ";")
                .status,
            0);
}

TEST(Limits, AllowAHundredThousandStatementsInSequence) {
  const Scratch scratch;
  const std::string path = scratch.write(
      "p.lun", program("port a: visible; port b; " + repeated("a!;\n", 100'000) + "b!"));
  const nlohmann::json result = answer({"check", path});
  EXPECT_EQ(result["results"][0]["counterexample"]["trace"].size(), 100'000);
}

TEST(Limits, AllowAHundredThousandAssignmentsIn300Megabytes) {
  if (LUNSEN_SANITIZE) {
    GTEST_SKIP() << "the sanitizer takes memory of its own";
  }
  const Scratch scratch;
  const std::string path = scratch.write(
      "p.lun", program("var x: 0..3; " + repeated("x := (x + 1) mod 4;\n", 100'000) + "skip"));
  const std::string command =
      fmt::format("'{}' check '{}' --max-memory 300M", LUNSEN_PROGRAM, path);
  EXPECT_EQ(scratch.shell(command).status, 0);
}

TEST(Limits, AllowAHundredThousandSummandsInAChoice) {
  const Scratch scratch;
  const std::string path = scratch.write(
      "p.lun",
      program("port a: visible; when a! -> a!" + repeated("\n| a! -> skip", 99'999) + " endwhen"));
  EXPECT_EQ(answer({"simulate", path, "--seed", "1"})["run"]["ending"], "stop");
  const std::string sum =
      scratch.write("p.cwb", "agent A = 0" + numbered(" + a{0}.0", 100'000) + ";");
  EXPECT_THAT(lunsen({"compile", sum}).out, HasSubstr("a99999.0 + a100000.0"));
}

TEST(Limits, AClosedPipeOrAFullDiskIsAnError) {
  const Scratch scratch;
  scratch.write("p.cwb", "agent A = 0" + numbered(" + a{0}.0", 20'000) + ";");
  const Outcome piped = scratch.shell("{ lunsen compile p.cwb; echo status $? >&2; } | true");
  EXPECT_THAT(piped.err,
              testing::AllOf(HasSubstr("cannot write to standard output"), HasSubstr("status 2")));
  const Outcome full = scratch.shell("ulimit -f 1; lunsen check p.cwb -o report.html");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("report.html: error: cannot write this file"));
  EXPECT_EQ(scratch.shell("ls -A").out, "p.cwb\n");
}

}  // namespace
}  // namespace lunsen::tests
