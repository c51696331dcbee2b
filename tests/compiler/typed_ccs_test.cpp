#include <array>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class TypedCcs : public testing::Test {
protected:
  std::string file(const std::string& text) const { return scratch_.write("t.tccs", text); }

  /// The steps are written as in "0 a! 1".
  bool behavesAs(const std::string& text, const std::vector<std::string>& steps) const {
    std::string graph = fmt::format("des (0,{},10)\n", steps.size());
    for (const std::string& step : steps) {
      graph += fmt::format("({},\"{}\",{})\n", step.front(), step.substr(2, step.size() - 4),
                           step.back());
    }
    return areEquivalent(file(text), scratch_.write("t.aut", graph), "strong");
  }

  Scratch scratch_;
};

TEST_F(TypedCcs, HasTheOperatorsOfCcs) {
  EXPECT_TRUE(behavesAs("K where K = a!.nil + tau.b?.nil", {"0 a! 1", "0 tau 2", "2 b? 1"}));
  EXPECT_TRUE(behavesAs("K where K = a!.nil | a?.nil",
                        {"0 a! 1", "0 a? 2", "0 tau 3", "1 a? 3", "2 a! 3"}));
  EXPECT_TRUE(behavesAs("K where K = (a!.b!.nil | a?.nil) \\ {a}", {"0 tau 1", "1 b! 2"}));
  EXPECT_TRUE(behavesAs("K[b/a] where port a, b; K = a!.K", {"0 b! 0"}));
  EXPECT_TRUE(behavesAs("K where K = a!.(b!.nil | c!.nil) + c!.nil",
                        {"0 a! 1", "0 c! 4", "1 b! 2", "1 c! 3", "2 c! 4", "3 b! 4"}));
}

TEST_F(TypedCcs, PassesValues) {
  EXPECT_TRUE(
      behavesAs("K 0 where port up: 0..2; K n: 0..2 = up!n.(if n < 2 then K(n + 1) else nil)",
                {"0 up!0 1", "1 up!1 2", "2 up!2 3"}));
  EXPECT_TRUE(behavesAs(R"((p!(red, true).nil | p?(c, b).q!(c <= green and not b).nil) \ {p} where
                             type light = ordered {red, green}; port p: light * boolean; port q: boolean)",
                        {"0 tau 1", "1 q!false 2"}));
  EXPECT_TRUE(behavesAs("(p!true.nil | p?=false.a!.nil | p?=true.b!.nil) \\ {p} where",
                        {"0 tau 1", "1 b! 2"}));
  EXPECT_TRUE(behavesAs("K(true, false) where port p: boolean; K t: boolean * boolean = p!#2 t.nil",
                        {"0 p!false 1"}));
}

TEST_F(TypedCcs, TheSampleSorts) {
  const std::string sorts = "[[put?3]][[put?1]]<<get!1>><<get!3>>T & [[put?3]][[put?1]][[get!3]]F";
  EXPECT_EQ(lunsen({"check", sample("sorter.tccs"), "-f", sorts}).status, 0);
}

TEST_F(TypedCcs, ACounterexampleNamesItsLines) {
  EXPECT_THAT(lunsen({"check", file("(A | B) \\ {c} where\nA = a!.c!.nil;\nB = c!.nil")}).out,
              testing::AllOf(HasSubstr("deadlock-free: fails"), HasSubstr("t.tccs:2")));
}

TEST_F(TypedCcs, BadInputGetsALocatedError) {
  const std::vector<std::array<std::string, 2>> cases{
      {"K = nil", "does not say which agent to run"},
      {"Cel where Cell = nil", "did you mean 'Cell'?"},
      {"K where port a; K = b!.nil", "there is no port named 'b'"},
      {"K where K = a.nil", "needs a direction"},
      {"K where K = nil; K = nil", "declared twice"},
      {"K true where K x = nil", "each parameter needs one type"},
      {"K where K(x: boolean) = nil", "expected"},
      {"K where port p: boolean; K = p!3.nil", "boolean"},
      {"K where port p: boolean; K = p!y.nil", "'y'"},
      {"K[a/b] where port a; port b: boolean; K = nil", "have different types"},
      {"K where type t = t * t; K = nil", "itself"},
      {"K where K = K", "comes to no prefix"},
      {"K 0 where K n: 0..1 = tau.K(n + 1)", "outside"},
      {"K where K = (a!.nil", "expected"}};
  for (const auto& [text, message] : cases) {
    const Outcome outcome = lunsen({"check", file(text)});
    EXPECT_EQ(outcome.status, 2) << text;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(message),
                                            testing::ContainsRegex("t.tccs:1:[0-9]+: error")));
  }
}

TEST_F(TypedCcs, AnAgentThatGrowsWithoutEndMeetsTheLimit) {
  const std::string path = file("K where K = up!.(K | down!.nil)");
  EXPECT_EQ(lunsen({"explore", path, "--max-states", "200"}).status, 3);
  EXPECT_THAT(lunsen({"check", file("K where K = K + a!.nil")}).out,
              HasSubstr("calls itself with no prefix in between"));
}

}  // namespace
}  // namespace lunsen::tests
