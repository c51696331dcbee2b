#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

// The expected results come from a separate interpreter that does not go through CCS.

namespace lunsen::tests {
namespace {

namespace fs = std::filesystem;

struct Row {
  std::string program;
  std::map<std::string, int> states;
  Verdicts verdicts;
};

std::vector<Row> rowsOf(const std::string& folder) {
  std::istringstream table(readFile(projectFile("tests/conformance/" + folder + "/expected.tsv")));
  table.ignore(1000, '\n');
  std::vector<Row> rows;
  Row row;
  while (table >> std::boolalpha >> row.program >> row.states["weak"] >> row.states["branching"] >>
         row.states["dpbranching"] >> row.verdicts["deadlock-free"] >> row.verdicts["fault-free"]) {
    row.program = projectFile("tests/conformance/" + folder + "/" + row.program);
    rows.push_back(row);
  }
  return rows;
}

class Conformance : public testing::TestWithParam<Row> {};

TEST_P(Conformance, HoldsAtBothLevels) {
  const Scratch scratch;
  const std::string source = GetParam().program + ".lun";
  for (const char* level : {"-O0", "-O1"}) {
    SCOPED_TRACE(level);
    for (const auto& [equivalence, states] : GetParam().states) {
      EXPECT_EQ(answer({"minimise", source, level, "--equiv", equivalence})["states"], states);
    }
    EXPECT_EQ(verdicts({source, level}), GetParam().verdicts);
    EXPECT_TRUE(areEquivalent(source, GetParam().program + ".aut", "branching", {level}));
    ASSERT_EQ(lunsen({"compile", source, level, "-o", scratch.path("out.cwb")}).status, 0);
    EXPECT_TRUE(areEquivalent(source, scratch.path("out.cwb"), "strong", {level}));
  }
}

std::string nameOf(const testing::TestParamInfo<Row>& info) {
  return fs::path(info.param.program).filename();
}

INSTANTIATE_TEST_SUITE_P(Core, Conformance, testing::ValuesIn(rowsOf("core")), nameOf);
INSTANTIATE_TEST_SUITE_P(Extended, Conformance, testing::ValuesIn(rowsOf("extended")), nameOf);

TEST(Rejected, EachGetsOneErrorOnTheMarkedLine) {
  std::size_t files = 0;
  for (const fs::path& file : fs::directory_iterator(projectFile("tests/conformance/rejected"))) {
    const std::string text = readFile(file);
    const auto line = 1 + std::ranges::count(text.substr(0, text.find("error here")), '\n');
    const Outcome outcome = lunsen({"compile", file});
    EXPECT_EQ(outcome.status, 2) << file;
    EXPECT_THAT(outcome.err, testing::StartsWith(fmt::format("{}:{}:", file.string(), line)));
    EXPECT_EQ(outcome.err.find(": error: "), outcome.err.rfind(": error: ")) << outcome.err;
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace lunsen::tests
