#include "lunsen/tests/support/program_fixture.h"

#include <sstream>

#include <fmt/format.h>

namespace lunsen::tests {

std::string ProgramFixture::graphOf(const std::string& actions) {
  std::istringstream words(actions);
  std::string transitions;
  int count = 0;
  for (std::string action; words >> action; ++count) {
    transitions += fmt::format("({},\"{}\",{})\n", count, action, count + 1);
  }
  return scratch.write("run.aut", fmt::format("des (0,{},{})\n{}", count, count + 1, transitions));
}

void ProgramFixture::expectRun(const std::string& body, const std::string& actions,
                               Arguments more) {
  for (const char* level : {"-O0", "-O1"}) {
    more.emplace_back(level);
    EXPECT_TRUE(areEquivalent(file(body), graphOf(actions), "dpbranching", more))
        << body.substr(0, 600) << ' ' << level;
  }
}

void ProgramFixture::expectRunAndExport(const std::string& body, const std::string& actions) {
  expectRun(body, actions);
  ASSERT_EQ(lunsen({"compile", file(body), "-o", scratch.path("p.cwb")}).status, 0) << body;
  EXPECT_TRUE(areEquivalent(scratch.path("p.cwb"), file(body), "dpbranching")) << body;
}

void ProgramFixture::expectVerdict(const std::string& body, const std::string& property, bool holds,
                                   Arguments more) {
  more.push_back(file(body));
  for (const char* level : {"-O0", "-O1"}) {
    more.emplace_back(level);
    EXPECT_EQ(verdicts(more).at(property), holds) << body << ' ' << level;
  }
}

void ProgramFixture::expectFailure(const std::string& body, const std::string& text) {
  const Outcome outcome = lunsen({"check", file(body)});
  EXPECT_EQ(outcome.status, 1) << body << outcome.err;
  EXPECT_THAT(outcome.out, testing::HasSubstr(text)) << body;
}

void ProgramFixture::expectError(const std::string& body, const std::string& text, Arguments more) {
  more.insert(more.begin(), {"check", file(body)});
  const Outcome outcome = lunsen(more);
  EXPECT_EQ(outcome.status, 2) << body;
  EXPECT_THAT(outcome.err, testing::HasSubstr(text)) << body;
}

std::uint64_t ProgramFixture::statesOf(const std::string& body) {
  return answer({"explore", file(body)})["states"];
}

}  // namespace lunsen::tests
