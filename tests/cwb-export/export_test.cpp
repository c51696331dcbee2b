#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/cwb-export/props.h"
#include "lunsen/runtime/lts/aut.h"
#include "lunsen/tests/support/tool.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::MatchesRegex;
using testing::Not;

/// The rules that make a text load in both versions of the Workbench.
void expectLegal(const std::string& text) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('*')) {
      EXPECT_THAT(line, MatchesRegex("[ -~]*[^\\]"));
    } else if (!line.empty()) {
      EXPECT_THAT(line, MatchesRegex(
                            "(agent|prop) [A-Z][A-Za-z0-9_]* = [][A-Za-z0-9_'.,+|&~<>(){}\\ -]*;"));
      EXPECT_THAT(
          line,
          Not(ContainsRegex("[^A-Za-z0-9_]((min|max)[^(]|_|[0-9][A-Za-z0-9_]|Y[12][^0-9_])")));
      EXPECT_THAT(line, Not(ContainsRegex("'([^a-z]|(tau|eps)[^A-Za-z0-9_])")));
    }
  }
}

TEST(Names, FollowTheSourceWhereTheyCan) {
  EXPECT_EQ(cwb::plainSpelling("enter!1"), "'enter_1");
  EXPECT_EQ(cwb::plainSpelling("ask?true"), "ask_true");
  EXPECT_EQ(cwb::plainSpelling("link[2]!(-1,red)"), "'link_2_neg1_red");
  EXPECT_EQ(cwb::plainSpelling("done!"), "'done");
}

TEST(Names, StayDistinctAndKeepTheirComplements) {
  const std::vector<std::string> alphabet{"a!b_c", "a?b_c", "a_b!c", "a_b_c!", "a_b_c_v!", "eps!",
                                          "xeps!", "Eps!",  "tau",   "'a?",    "a!"};
  const cwb::ActionNames names(alphabet);
  for (const std::string& action : alphabet) {
    EXPECT_EQ(names.actionSpelt(*names.spellingOf(action)), action);
  }
  EXPECT_EQ(names.spellingOf("a!b_c"), "'" + *names.spellingOf("a?b_c"));
  EXPECT_EQ(names.actionSpelt("'a_b_c"), std::nullopt);
}

TEST(Export, IsLegalAndFaithfulWhateverTheNames) {
  const Scratch scratch;
  const std::string source = scratch.write("p.lun", R"(program _größe;
    var maxval: readwrite -1..0; var v: boolean;
    port minus: visible -1..0; port eps: visible; port Tau: visible; port read_v: visible boolean; port start1: visible;
    procedure übung; minus!maxval; eps!; Tau?; read_v!v; start1! endproc;
    while true do übung par v := not v endwhile endprog;)");
  const std::string props = scratch.write("p.mu",
                                          "prop Y1 = <<minus!-1>><<eps!>>max(Y2. <<Tau?>>T & "
                                          "[[never!1]]Y2); prop Z = [put_maxval?0]F;");
  for (const char* level : {"-O0", "-O1"}) {
    ASSERT_EQ(
        lunsen({"compile", source, level, "--props", props, "-o", scratch.path("p.cwb")}).status,
        0);
    expectLegal(readFile(scratch.path("p.cwb")));
    EXPECT_TRUE(areEquivalent(source, scratch.path("p.cwb"), "strong", {level}));
    EXPECT_THAT(verdicts({scratch.path("p.cwb")}),
                testing::IsSupersetOf(Verdicts{{"Y1_2", true}, {"Z", false}}));
  }
}

TEST(Export, OfPetersonIsAsSmallAsOneWrittenByHand) {
  const Scratch scratch;
  const std::string exported = scratch.path("p.cwb");
  ASSERT_EQ(lunsen({"compile", sample("peterson.lun"), "-o", exported}).status, 0);
  expectLegal(readFile(exported));
  EXPECT_THAT(readFile(exported), HasSubstr("agent Run_L18_t1 = 'req_1."));
  EXPECT_LE(answer({"explore", exported})["states"], 69);
  EXPECT_EQ(answer({"minimise", exported})["states"], 29);
  EXPECT_EQ(verdicts({exported, sample("mutex.mu")}),
            verdicts({sample("peterson.lun"), sample("mutex.mu")}));
  EXPECT_TRUE(verdicts({sample("peterson.lun"), "-f", "<<'req_1>>T"}).at("<<'req_1>>T"));
}

TEST(Export, OfFormulasKeepsTheirMeaning) {
  const Scratch scratch;
  const cwb::ActionNames names(std::vector<std::string>{"a", "b"});
  for (unsigned seed = 0; seed < seedCount(20); ++seed) {
    Dice dice(seed);
    const Lts lts = randomLts(dice, 6);
    std::vector<NamedFormula> formulas;
    Verdicts expected{{"fault-free", true}};
    for (int number = 0; number < 20; ++number) {
      formulas.push_back(
          {fmt::format("P{}", number), randomFormula(dice, {"a", "b", "absent"}, 0)});
      expected[formulas.back().name] = naiveMeaning(formulas.back().formula, lts, {})[lts.initial];
    }
    std::ostringstream graph;
    Budget unlimited;
    writeAut(graph, lts, {}, unlimited);
    std::ostringstream props;
    writeProps(props, formulas, names);
    expectLegal(props.str());
    EXPECT_EQ(verdicts({scratch.write("g.aut", graph.str()), scratch.write("p.mu", props.str())}),
              expected)
        << seed;
  }
}

TEST(Export, RefusesAPredicateAndSaysWhy) {
  const Scratch scratch;
  const Outcome outcome = lunsen({"compile", sample("election.lun"), "--props",
                                  sample("election.mu"), "-o", scratch.path("e.cwb")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, ContainsRegex("election.mu:2:.* the Workbench sees only actions"));
  EXPECT_FALSE(std::filesystem::exists(scratch.path("e.cwb")));
}

TEST(Export, NamesTheVariableOrBlockThatIsTooLarge) {
  const Scratch scratch;
  const auto errorFor = [&](const std::string& body) {
    const Outcome outcome = lunsen({"compile", scratch.write("p.lun", program(body))});
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  };
  const std::string count = "while true do wide := (wide + 1) mod 9999 endwhile";
  EXPECT_THAT(errorFor("\nvar wide: 0..9999;\n" + count + " par " + count),
              ContainsRegex("p.lun:2:5: .* for this variable"));
  const std::string mix =
      "while true do atomic x := (x + 1) mod 256; y := (y + z) mod 256 endatomic endwhile";
  EXPECT_THAT(errorFor("var x: 0..255; var y: 0..255; var z: 0..255;\n" + mix +
                       " par while true do atomic z := (z + x + 1) mod 256 endatomic endwhile"),
              ContainsRegex("p.lun:2:.* for this (block|command)"));
}

}  // namespace
}  // namespace lunsen::tests
