#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Races : public testing::Test {
protected:
  std::string file(const std::string& text) const { return scratch.write("p.gcl", text); }

  static std::set<int> valuesOf(const nlohmann::json& report, const char* variable) {
    std::set<int> values;
    for (const nlohmann::json& state : report["final_states"]) {
      values.insert(state[variable].get<int>());
    }
    return values;
  }

  std::set<int> allValuesOfX(const std::string& text) const {
    return valuesOf(answer({"races", file("x |-> 0, " + text), "--all"}), "x");
  }

  Scratch scratch;
  const std::string example5 = sample("counter.gcl");
};

TEST_F(Races, Example5HasFiveClassesWhicheverRunIsFirst) {
  for (const char* option :
       {"--schedule=0", "--schedule=0,0,2,2,2,2,2,2,2,2,2,1", "--schedule=ι0 ι1", "--all"}) {
    const nlohmann::json report = answer({"races", example5, option});
    EXPECT_EQ(report["classes"], 5);
    EXPECT_EQ(report["deterministic"], false);
    EXPECT_THAT(valuesOf(report, "x"), testing::ElementsAre(2, 3, 4, 5));
    EXPECT_EQ(report["final_states"][0].dump(), R"({"flag":true,"x":2,"y":1})");
    EXPECT_EQ(report["race"][0]["label"], "ι1(x == 0 ∨ flag ▷ x := 2 * x)");
    EXPECT_EQ(report["race"][1]["label"], "ι2(flag ▷ x := x + 2)");
  }
  EXPECT_EQ(lunsen({"races", example5}).status, 1);
}

TEST_F(Races, EachFaultAndEachDeadlockIsListedOnce) {
  const std::vector<std::pair<std::string, std::string>> cases{
      // The first run faults, and is a permutation of the one that ends well.
      {"spawn(x := 0); y := 4 / x", "faults"},
      // The writes to z make several classes that come to the same end.
      {"spawn(x := 0); spawn(z := 1); spawn(z := 2); y := 4 / x", "faults"},
      {"spawn(z := 1); spawn(z := 1); x == 0 |> skip", "deadlocks"}};
  for (const auto& [statements, kind] : cases) {
    const std::string path = file("x |-> 1, y |-> 0, z |-> 0, " + statements);
    for (const char* option : {"--schedule=0", "--all"}) {
      EXPECT_EQ(answer({"races", path, option})[kind].size(), 1) << statements << ' ' << option;
    }
  }
  const std::string apart = "x |-> 1, y |-> 0, spawn(x := 0); y := 4 / x; y := 5 / x";
  EXPECT_EQ(answer({"races", file(apart), "--all"})["faults"].size(), 2);
  const std::string twoStates = "z |-> 0, spawn(z := 1); spawn(z := 2); z == 3 |> skip";
  EXPECT_EQ(answer({"races", file(twoStates), "--all"})["deadlocks"].size(), 2);
}

TEST_F(Races, Examples7And11HaveTheirPathConditions) {
  const nlohmann::json report = answer({"races", example5, "--verbose"});
  // By the number of steps that ι2 takes before ι1 does.
  std::map<std::ptrdiff_t, std::pair<std::string, bool>> conditions;
  for (const nlohmann::json& trace : report["traces"]) {
    const auto schedule = trace["schedule"].get<std::vector<int>>();
    conditions[std::count(schedule.begin(), std::ranges::find(schedule, 1), 2)] = {
        trace["path_condition"], trace["executable"]};
  }
  EXPECT_THAT(conditions.lower_bound(8)->second, testing::Pair("flag == true", true));
  EXPECT_THAT(conditions[7], testing::Pair("flag == true ∧ x == -2", false));
  EXPECT_THAT(conditions[5], testing::Pair("flag == true", true));
}

TEST_F(Races, IndependentStepsMakeOneClass) {
  std::string declarations;
  std::string spawns;
  for (int process = 0; process < 12; ++process) {
    declarations += fmt::format("v{} |-> 0, ", process);
    spawns +=
        fmt::format("spawn({}skip); ", repeated(fmt::format("v{0} := v{0} + 1; ", process), 10));
  }
  // One state for each step is all that it needs.
  const Outcome outcome = lunsen({"races", file(declarations + spawns), "--max-states", "133"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("1 class of permutations of one run"));
  // Adjacent swaps would leave both c a b and b c a.
  EXPECT_EQ(
      answer({"races",
              file("x |-> 0, y |-> 0, spawn(x := 1); spawn(y := 1); spawn(x := 2)")})["classes"],
      2);
}

TEST_F(Races, OnlyAllSeesTheOtherBranchesAndTheirDeadlocks) {
  EXPECT_THAT(lunsen({"races", sample("doorbell.gcl")}).out,
              HasSubstr("the same in every permutation of one run"));
  const Outcome all = lunsen({"races", sample("doorbell.gcl"), "--all"});
  EXPECT_EQ(all.status, 1);
  EXPECT_THAT(all.out,
              testing::AllOf(HasSubstr("0,0,0,1 deadlocks"), HasSubstr("waits at 'open |> skip'")));
  const nlohmann::json stuckFirst =
      answer({"races", sample("doorbell.gcl"), "--schedule", "0,0,0"});
  EXPECT_EQ(stuckFirst["deadlocks"].size(), 1);
  EXPECT_EQ(stuckFirst["classes"], 1);
  EXPECT_EQ(stuckFirst["deterministic"], false);
}

TEST_F(Races, TheExtensionsOfSection6MeanWhatTheyShould) {
  using testing::ElementsAre;
  // As printed, NESTEDCHOICE2 would run the second branch here.
  EXPECT_THAT(allValuesOfX("False |> (x := 1 <| True |> x := 2)"), ElementsAre());
  EXPECT_THAT(allValuesOfX("True |> (x := 1 <| x == 1 |> x := 2)"), ElementsAre(2));
  EXPECT_THAT(allValuesOfX("x == 0 |> (x := 1; x := x + 1); x := x * 5"), ElementsAre(10));
  EXPECT_THAT(allValuesOfX("x < 7 ▷* x := x + 2; x := -x"), ElementsAre(-8));
  EXPECT_THAT(allValuesOfX("proc down { (x := x + 1; down()) <| x < 4 |> skip } down()"),
              ElementsAre(4));
  EXPECT_THAT(allValuesOfX("proc add { {t |-> 0, t := x; x := t + 1} } add(); add()"),
              ElementsAre(1, 2));
  EXPECT_THAT(allValuesOfX("x < 3 |>* {t |-> 1, t := t + 1; x := x + t}"), ElementsAre(4));
  EXPECT_THAT(allValuesOfX("{t |-> 5, t := 6; spawn(x := t); t := 7; {x |-> 1, x := 9}}"),
              ElementsAre(6));
}

TEST_F(Races, OverflowIsReportedAndACutRunIsInconclusive) {
  const std::string doubling = file("x |-> 1, True |>* x := x * 2");
  EXPECT_THAT(lunsen({"races", doubling}).out, HasSubstr("'x * 2' overflows"));
  EXPECT_EQ(answer({"check", doubling})["results"][1]["counterexample"]["trace"].size(), 62);
  EXPECT_EQ(lunsen({"races", doubling, "--steps", "20"}).status, 3);
  const std::string spinning = file("go |-> false, spawn(go := true); not go |>* skip");
  EXPECT_EQ(lunsen({"races", spinning}).status, 0);
  const Outcome all = lunsen({"races", spinning, "--all", "--steps", "30", "--json"});
  EXPECT_EQ(all.status, 3);
  EXPECT_EQ(nlohmann::json::parse(all.out)["deterministic"], nullptr);
}

TEST_F(Races, TheOtherCommandsWorkOnGuardedCommands) {
  // Example 3: the start, the spawn, either step, and two ends.
  const std::string example3 = file("x ↦ 1, spawn(x := x + 1); x := 3");
  EXPECT_EQ(lunsen({"explore", example3}).out, "6 states, 5 transitions\n");
  EXPECT_EQ(
      lunsen({"check", example3, "-f", "<<x!3>><<x!4>>{x == 4}", "--ltl", "F G {x >= 3}"}).status,
      0);
  EXPECT_TRUE(areEquivalent(
      example3,
      scratch.write("p.lun", program("port x: visible 0..9; when x!2 -> x!3 | x!3 -> x!4 endwhen")),
      "weak"));
  EXPECT_TRUE(
      areEquivalent(example3, scratch.write("p.cwb", lunsen({"compile", example3}).out), "strong"));
  EXPECT_EQ(answer({"track", example3, "--trace", "x!3,x!4"})["control_edges"].dump(),
            "[[0,1],[0,2]]");
  EXPECT_THAT(valuesOf(answer({"races", example3, "-Dx=7"}), "x"), testing::ElementsAre(3, 4));
  EXPECT_FALSE(
      verdicts({sample("doorbell.gcl"), "-o", scratch.path("run.json")}).at("deadlock-free"));
  EXPECT_EQ(answer({"simulate", sample("doorbell.gcl"), "--replay",
                    scratch.path("run.json")})["run"]["ending"],
            "deadlock");
  EXPECT_EQ(answer({"races",
                    file("x |-> 0, " + repeated("x := x + 1;\n", 20'000))})["final_states"][0]["x"],
            20'000);
}

TEST_F(Races, ErrorsAreLocated) {
  const std::map<std::string, std::string> cases{
      {"y := 1", "there is no variable named 'y'"},
      {"x := b", "expected a number"},
      {"x |> skip", "expected a boolean"},
      {"p()", "no procedure named 'p'"},
      {"x |-> 1, skip", "declared twice"},
      {"x := 99999999999999999999", "fits in 64 bits"},
      {"x := x + 2 < b ▷ x := 1", "a choice needs '◁'"},
      {"{t |-> 0, skip}; x := t", "no variable named 't'"},
      {repeated("b |> ", 100'000) + "skip", "nested too deeply"}};
  for (const auto& [text, message] : cases) {
    const Outcome outcome = lunsen({"races", file("x |-> 0, b |-> true,\n" + text)});
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(message), HasSubstr("p.gcl:2:")));
  }
  EXPECT_THAT(lunsen({"races", example5, "--schedule", "0,0,2,2,1"}).err,
              HasSubstr("at step 5, ι1 has a false guard"));
}

TEST_F(Races, InLunsenGiveTheFinalValuesAndTheLines) {
  const std::string pvar = scratch.write(
      "p.lun",
      program(
          "type int4 = ordered {1,2,3,4}; var v: int4;\nv := 1;\nv := succ(v)\npar v := succ(v)"));
  for (const char* level : {"-O0", "-O1"}) {
    const nlohmann::json report = answer({"races", pvar, level});
    EXPECT_THAT(valuesOf(report, "v"), testing::ElementsAre(2, 3));
    ASSERT_EQ(report["races"].size(), 3);
    EXPECT_EQ(report["races"][0]["accesses"][0]["line"], 3);
    EXPECT_EQ(report["races"][0]["accesses"][1]["line"], 4);
  }
  const auto racesIn = [&](const std::string& body) {
    return lunsen({"races", scratch.write("p.lun", program("var x: 0..3; port p;" + body))});
  };
  EXPECT_THAT(racesIn("x := 0 par x := 1").out,
              HasSubstr("written on line 1: x := 0  written on line 1: x := 1"));
  const Outcome ordered = racesIn("begin x := 1; p! end par begin p?; x := x + 1 end");
  EXPECT_EQ(ordered.status, 0);
  EXPECT_THAT(ordered.out, HasSubstr("x = 2\nNo accesses race."));
  EXPECT_THAT(racesIn("x := 1 par await x = 0").out, HasSubstr("A run that deadlocks"));
  EXPECT_THAT(lunsen({"races", sample("peterson.lun")}).err, HasSubstr("never ends"));
}

}  // namespace
}  // namespace lunsen::tests
