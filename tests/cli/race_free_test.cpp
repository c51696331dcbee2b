#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

class AlsoRaceFree : public testing::Test {
protected:
  std::string file(const std::string& body) {
    return scratch.write(
        "p.lun", program("var x: 0..3; var y: 0..3; var a: array[0..3] of 0..3; port c;\n" + body));
  }

  Scratch scratch;
};

TEST_F(AlsoRaceFree, NeedsTwoPlainAccessesOfWhichOneWrites) {
  const std::vector<std::pair<std::string, bool>> cases{
      {"x := 1 par x := 1", false},
      {"x := 1 par y := x", false},
      {"a[0] := x par a[1] := x", true},
      {"x := 1 par atomic x := 2 endatomic", true},
      {"x := 1 par await x = 1", true},
      {"x := 1 par assert x < 2", true},
      {"x := 1 par choose i in 0..3 where i = x do skip endchoose", true},
      {"begin x := 1; c! end par begin c?; x := 2 end", true},
      {"begin c!; x := 1 end par begin c?; x := 2 end", false},
      {"begin x := 1; y := 1 end par begin await y = 1; x := 2 end", true},
      {"parfor i in 0..1 do choose j in 0..1 do a[2 * i + j] := 1 endchoose endfor", true},
      {"parfor i in 0..1 do choose j in 0..1 do a[i + j] := 1 endchoose endfor", false}};
  for (const auto& [body, isRaceFree] : cases) {
    for (const char* level : {"-O0", "-O1"}) {
      EXPECT_EQ(verdicts({file(body), "--also", "race-free", level}).at("race-free"), isRaceFree)
          << body << " " << level;
    }
  }
}

TEST_F(AlsoRaceFree, ShowsBothAccessesAndReplays) {
  const std::string model = file("begin y := 2; a[y] := 1 end par\nx := a[2]");
  const std::string saved = scratch.path("run.json");
  const std::string ending =
      "Now two threads race:\n"
      "    branch 1  p.lun:2  is about to write a[2], in 'a[y] := 1'\n"
      "    branch 2  p.lun:3  is about to read a[2], in 'x := a[2]'\n";
  const Outcome outcome = lunsen({"check", model, "--also", "race-free", "-o", saved});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, testing::HasSubstr(ending));
  EXPECT_THAT(lunsen({"simulate", model, "--replay", saved}).out, testing::HasSubstr(ending));

  const auto run = nlohmann::json::parse(readFile(saved))["results"].back()["counterexample"];
  EXPECT_EQ(run["ending"], "race");
  EXPECT_EQ(run["threads"][1]["line"], 3);
}

TEST_F(AlsoRaceFree, IsCheckedBesideFormulas) {
  const Verdicts found =
      verdicts({file("ltl Set = F {x = 1}; x := 1 par x := 1"), "--also", "race-free,never-stuck"});
  EXPECT_TRUE(found.at("Set"));
  EXPECT_FALSE(found.at("race-free"));
}

TEST_F(AlsoRaceFree, IsRefusedForOtherLanguages) {
  const Outcome outcome = lunsen({"check", sample("dining.csp"), "--also", "race-free"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::HasSubstr("'race-free' needs a Lunsen program"));
}

}  // namespace
}  // namespace lunsen::tests
