#include "lunsen/runtime/lts/aut.h"

#include <sstream>

#include <gmock/gmock.h>

#include "lunsen/runtime/lts/dot.h"
#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Lts read(const std::string& text, const std::string& silent = "tau") {
  std::istringstream input(text);
  Budget budget;
  return readAut(input, {"x.aut", silent}, budget);
}

std::string written(const Lts& lts, const std::string& silent = "tau") {
  std::ostringstream output;
  Budget budget;
  writeAut(output, lts, {"y.aut", silent}, budget);
  return output.str();
}

const std::string clean = "des (0,2,2)\n(0,\"a\",1)\n(1,\"tau\",0)\n";

TEST(Aut, ReadsFilesAsToolsAndEditorsLeaveThem) {
  for (const char* text : {"des (0, 2, 2)     \r\n( 0, a, 1 )\r\n(1,tau,0)\r\n\r\n",
                           "des(0,2,2)\r(0,\"a\",1)\r(1,tau,0)",
                           "\xEF\xBB\xBF\ndes (0,3,2)\n(1,tau,0)\n(0,a,1)\n(0,\"a\",1)\t",
                           "des (7,2,4000000000)\n(7,a,99)\n(99,tau,7)",
                           "des (1,3,3)\n(0,\"tau\",1)\n(1,a,0)\n(2,unreached,1)\n"}) {
    EXPECT_EQ(written(read(text)), clean) << text;
  }
}

TEST(Aut, CountsLinesAcrossTheBlocksThatItReads) {
  for (const std::string ending : {"\n", "\r\n", "\r"}) {
    // The padding moves the end of a block over every byte of a line.
    for (std::size_t padding = 0; padding < 10; ++padding) {
      std::string text = "des (0,20000,1)";
      text.append(padding, ' ').append(ending);
      for (int line = 0; line < 19'999; ++line) {
        text.append("(0,a,0)").append(ending);
      }
      EXPECT_EQ(read(text + "(0,b,0)").transitionCount(), 2);
      EXPECT_THAT([&] { read(text + "(0,b,1)"); },
                  ThrowsMessage<InputError>(HasSubstr("x.aut:20001:6:")));
    }
  }
}

TEST(Aut, KeepsLabelsByteForByte) {
  const std::string text =
      "des (0,4,1)\n(0,\"x y\",0)\n(0,\"f(1, [2])|g\",0)\n(0,\"say \"hi\", \xE9\",0)\n(0,\"\",0)\n";
  EXPECT_EQ(written(read(text)), text);
}

TEST(Aut, TakesOnlyTheNamedLabelAsSilent) {
  const std::string text = "des (0,2,1)\n(0,\"i\",0)\n(0,\"tau\",0)\n";
  EXPECT_THAT(performedActions(read(text)), testing::ElementsAre("i"));
  EXPECT_THAT(performedActions(read(text, "i")), testing::ElementsAre("tau"));
  EXPECT_EQ(written(read(text, "i"), "i"), text);
  EXPECT_THROW(written(read(text, "i")), InputError);
}

TEST(Aut, LocatesWhatIsWrong) {
  const std::map<std::string, std::string> cases{
      {"", "x.aut:1:1: error: expected a header"},
      {"des (0,0,0)", "x.aut:1:6: error: there is no state 0"},
      {"des (0,0,1000000000000)", "x.aut:1:10: error: a system may have at most"},
      {"des (0,1,2)\n(0,a,2)", "x.aut:2:6: error: there is no state 2"},
      {"des (0,1,2)\n(0,\"a,1)", "x.aut:2:4: error: this label has no closing quote"},
      {"des (0,1,2)\n(0,a,-1)", "x.aut:2:6: error: expected a state number"},
      {"des (0,2,2)\n(0,a,1)\n",
       "error: the file ends after 1 transition, but its header promises 2"},
      {"des (0,0,2)\n(0,a,1)", "x.aut:2:1: error: the header promises only 0 transitions"},
      {"des (0,2,2)\n(0,a,1)(1,a,0)", "x.aut:2:"},
  };
  for (const auto& entry : cases) {
    EXPECT_THAT([&] { read(entry.first); }, ThrowsMessage<InputError>(HasSubstr(entry.second)));
  }
}

TEST(Dot, KeepsLabelsText) {
  std::ostringstream output;
  writeDot(output, read(R"(des (0,1,1)
(0,"a"];b\n&lt;",0))"));
  EXPECT_THAT(output.str(), HasSubstr(R"(0 -> 0 [label="a\"];b\\n&amp;lt;"];)"));
}

// XML 1.0, section 2.2, has no place for control characters, surrogates, U+FFFE or U+FFFF.
TEST(Dot, ShowsWhatXmlCannotHoldAsEscapes) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {std::string("\0\1\t\x1B\x7F", 5), R"(\\x00\\x01\\x09\\x1B\\x7F)"},
      {"\xEF\xBF\xBE\xEF\xBF\xBF\xC2\x85", R"(\\uFFFE\\uFFFF\\x85)"},
      {"läs✓😀", "läs✓😀"},
      {"caf\xE9", "café"},
      {"\xED\xB1\x80", R"(í±\\x80)"},
      {"\xC0\x80", R"(À\\x80)"},
      {"a\xE2\x82", R"(aâ\\x82)"},
      {"&#1;", "&amp;#1;"}};
  for (const auto& [label, escaped] : cases) {
    EXPECT_EQ(escapedForDot(label), escaped);
  }
}

TEST(Dot, BreaksALongLabelIntoLines) {
  const std::string line(8000, 'x');
  EXPECT_EQ(escapedForDot(line + line + "y"), line + "\\\n" + line + "\\\ny");
}

}  // namespace
}  // namespace lunsen::tests
