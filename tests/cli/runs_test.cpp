#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

class Runs : public testing::Test {
protected:
  std::string file(const std::string& body) { return scratch.write("p.lun", program(body)); }

  Scratch scratch;
  const std::string choice = "port a: visible 0..1; port b: visible; var x: 0..1; a?x; b!";
  const std::string saved = scratch.path("run.json");
};

TEST_F(Runs, ByHandCanBeChosenUndoneAndInspected) {
  const Outcome outcome = lunsen({"simulate", file(choice), "-o", saved},
                                 "2\nvars\nu\n7\nnonsense\n1\nv\nr 5\nquit\n1\n");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out,
              AllOf(ContainsRegex("1\\) +P +p.lun:1 +a\\?x +a\\?0\n +2\\)"),
                    ContainsRegex("P +x = 1\n.*P +x = 0\n"), HasSubstr("There is no move 7."),
                    HasSubstr("not a command"), HasSubstr("No move is possible.")));
  EXPECT_EQ(answer({"simulate", file(choice), "--replay", saved})["run"]["trace"],
            json({"a?0", "b!"}));
}

TEST_F(Runs, ByHandShowTheVariablesOfCallsAndLoops) {
  const std::string out = lunsen({"simulate", sample("filter.lun")}, "v\n").out;
  EXPECT_THAT(out,
              AllOf(ContainsRegex("Filter +level\\[0\\] = 0"), ContainsRegex("run\\(2\\) +me = 2"),
                    ContainsRegex("loops of run\\(0\\) +s = 1")));
}

TEST_F(Runs, AtRandomDependOnTheSeedAlone) {
  const auto runWith = [](const std::string& seed) {
    return lunsen({"simulate", sample("peterson.lun"), "--seed", seed}).out;
  };
  EXPECT_EQ(runWith("1"), runWith("1"));
  EXPECT_NE(runWith("1"), runWith("2"));
  const json endless = answer({"simulate", file("port a: visible; while true do a! endwhile"),
                               "--seed", "0", "--steps", "7"});
  EXPECT_EQ(endless["run"]["trace"].size(), 7);
  EXPECT_EQ(answer({"simulate", file("port a; a!"), "--seed", "0"})["run"]["ending"], "deadlock");
  EXPECT_EQ(lunsen({"simulate", file("while true do skip endwhile"), "--seed", "0"}).status, 0);
}

TEST_F(Runs, SavedByCheckReplayWithTheirConstantsAtEitherLevel) {
  const std::vector<Arguments> checks{
      {sample("philosophers_deadlock.lun"), "-DN=4"},
      {sample("hyman.lun"), sample("mutex.mu")},
      {sample("lamport.lun"), sample("fair.mu"), "--fair"},
      {sample("treiber.lun")},
      {scratch.write("a.cwb", "agent A = a.(b.0 | 'b.c.0)\\b + a.A;")}};
  for (Arguments arguments : checks) {
    const std::string model = arguments.front();
    arguments.insert(arguments.begin(), {"check", "-o", saved});
    const json results = answer(arguments)["results"];
    const json found = (*std::ranges::find_if(
        results, [](const json& result) { return result["holds"] == false; }))["counterexample"];
    for (const char* level : {"-O0", "-O1"}) {
      const json replayed = answer({"simulate", model, "--replay", saved, level})["run"];
      for (const char* field : {"steps", "loop_start", "branches", "grounds"}) {
        EXPECT_EQ(replayed[field], found[field]) << model << ' ' << field;
      }
    }
  }
}

TEST_F(Runs, SavedInVersion1StillReplay) {
  const std::string folder = projectFile("tests/saved/");
  const json run = answer({"simulate", folder + "every_step.lun", "--replay",
                           folder + "every_step.v1.json", "--property", "fault-free"})["run"];
  EXPECT_EQ(run["trace"], json({"put_open?true", "show!3"}));
  EXPECT_EQ(run["ending"], "fault");
}

TEST_F(Runs, OfMachinesThatWereSavedWithTicksStillReplay) {
  const json run = answer({"simulate", sample("railway.crsm"), "--replay",
                           projectFile("tests/saved/railway.v1.json")})["run"];
  EXPECT_EQ(run["time"], 24);
  EXPECT_EQ(run["steps"].back()["statement"], "starts cross");
}

TEST_F(Runs, ThatDoNotFitAreRefused) {
  ASSERT_EQ(lunsen({"check", sample("hyman.lun"), sample("mutex.mu"), "-o", saved}).status, 1);
  const auto errorFor = [&](const std::string& model, const std::string& run,
                            const std::string& property = "Mutex") {
    const Outcome outcome =
        lunsen({"simulate", sample(model), "--replay", run, "--property", property});
    EXPECT_EQ(outcome.status, 2);
    return outcome.err;
  };
  EXPECT_THAT(errorFor("peterson.lun", saved), HasSubstr("the model cannot take its move"));
  EXPECT_THAT(errorFor("hyman.lun", saved, "fault-free"),
              HasSubstr("holds no run for 'fault-free'"));
  EXPECT_THAT(errorFor("hyman.lun", scratch.write("x.json", "{\n  oops")),
              HasSubstr("x.json:2:3: error: this is not valid JSON"));
  EXPECT_THAT(
      errorFor("hyman.lun", scratch.write("x.json", R"({"format": "lunsen-runs", "version": 2})")),
      HasSubstr("needs a later lunsen"));
  EXPECT_THAT(
      errorFor("hyman.lun", scratch.write("x.json", R"({"format": "lunsen-runs", "version": 1})")),
      HasSubstr("a field is missing"));
  EXPECT_THAT(errorFor("hyman.lun", scratch.write("x.json", repeated("[", 100'000))),
              HasSubstr("nested too deeply"));
}

TEST_F(Runs, ATrackForksSynchronisesAndJoins) {
  const json track = answer(
      {"track", file("port p: 0..1; port done: visible 0..1; var x: 0..1;\np!1\npar p?x;\ndone!x"),
       "--trace", "done!1"});
  std::vector<std::string> nodes;
  for (const json& node : track["nodes"]) {
    nodes.push_back(
        fmt::format("{} at {}", node["statement"].get<std::string>(), node["line"].get<int>()));
  }
  EXPECT_THAT(nodes, testing::ElementsAre("par at 2", "p!1 at 2", "p?x at 3", "done!x at 4"));
  EXPECT_EQ(track["control_edges"], json::parse("[[0, 1], [0, 2], [1, 3], [2, 3]]"));
  EXPECT_EQ(track["sync_edges"], json::parse("[[1, 2]]"));
  EXPECT_EQ(track["trace"], json({"done!1"}));
}

TEST_F(Runs, ATrackHasANodeForEachTimeRoundALoop) {
  const std::string path =
      file("port a: visible boolean * boolean; while true do a!(true, false) endwhile");
  EXPECT_EQ(
      answer({"track", path, "--trace", "a!(true,false), a!(true,false),'a_true_false"})["nodes"]
          .size(),
      3);
  ASSERT_EQ(
      lunsen({"track", path, "--seed", "1", "--steps", "2", "-o", scratch.path("t.svg")}).status,
      0);
  EXPECT_THAT(readFile(scratch.path("t.svg")), HasSubstr(">a!(true,false)<"));
}

TEST_F(Runs, ATraceThatCannotHappenSaysHowFarItGets) {
  const Outcome outcome =
      lunsen({"track", sample("peterson.lun"), "--trace", "req!1,enter!1,req!2,enter!2"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, "the model cannot perform enter!2 after req!1, enter!1, req!2\n");
  EXPECT_EQ(lunsen({"track", sample("peterson.lun"), "--trace", "req!3"}).status, 2);
  EXPECT_EQ(lunsen({"track", sample("peterson.lun")}).status, 2);
}

TEST_F(Runs, ASliceMarksWhatRanAndNothingElse) {
  const std::string path = file(
      "port a: visible; port b: visible; var x: 0..1;\n"
      "for i in 1..1 do\n"
      "  if i = 0 -> a! else b! endif\n"
      "endfor;\n"
      "atomic if x = 1 -> x := 0 else x := 1 endif endatomic;\n"
      "b!; a!");
  EXPECT_THAT(lunsen({"track", path, "--trace", "b!,b!", "--slice"}).out,
              HasSubstr("   2  for i in 1..1 do\n"
                        "      ^^^^^\n"
                        "   3    if i = 0 -> a! else b! endif\n"
                        "        ^^^^^^^^            ^^\n"
                        "   4  endfor;\n"
                        "   5  atomic if x = 1 -> x := 0 else x := 1 endif endatomic;\n"
                        "      ^^^^^^ ^^^^^^^^                ^^^^^^\n"
                        "   6  b!; a!\n"
                        "      ^^\n"));
}

class Report : public Runs {
protected:
  /// Presses the keys in headless Chromium, and returns what the page then shows.
  json afterKeys(const Arguments& check, const json& keys) {
    Arguments arguments{"check", "-o", scratch.path("report.html")};
    arguments.insert(arguments.end(), check.begin(), check.end());
    lunsen(arguments);
    const std::string driver = readFile(projectFile("tests/cli/report_driver.js"));
    scratch.write("driven.html",
                  readFile(scratch.path("report.html")) +
                      fmt::format("<script type=module>{}\npressAndReport({});</script>", driver,
                                  keys.dump()));
    const Outcome outcome = scratch.shell(
        "HOME=\"$PWD\" chromium --headless --disable-gpu --disable-background-networking "
        "$([ \"$(id -u)\" = 0 ] && echo --no-sandbox) "
        "--host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir=profile --dump-dom "
        "\"file://$PWD/driven.html\"");
    const std::size_t start = outcome.out.find("<output>");
    if (start == std::string::npos) {
      throw std::runtime_error("Chromium showed no result: " + outcome.err);
    }
    json codes =
        json::parse(outcome.out.substr(start + 8, outcome.out.find("</output>") - start - 8));
    return json::parse(codes.get<std::vector<std::uint8_t>>());
  }
};

TEST_F(Report, StepsByKeyboardThroughSourceLanesAndVariables) {
  const json page = afterKeys({sample("hyman.lun"), sample("mutex.mu")},
                              {"End", "Home", "ArrowRight", "ArrowDown", "ArrowLeft"});
  EXPECT_EQ(page["verdicts"][0], "fails");
  EXPECT_EQ(page["lanes"], json({"", "run(1,2)", "run(2,1)"}));
  EXPECT_THAT(page["position"], testing::StartsWith("step 1 of"));
  EXPECT_EQ(page["line"], json({"    wants[me] := true;"}));
  EXPECT_THAT(page["changed"],
              testing::ElementsAre(testing::MatchesRegex("wants\\[[12]\\] = true")));
  EXPECT_GT(page["keywords"], 0);
  EXPECT_EQ(page["pictures"], 1);
}

TEST_F(Report, OpensAtTheEndOfALongRunWithItsSettingsAndCoverage) {
  const std::string model = scratch.write("p.lun", program(R"(const N = 9;
    var a: array[1..N] of boolean; invariant I = not a[N]; -- )" +
                                                           repeated("wide ", 80) + R"(
    for i in 1..N do a[i] := true endfor;
    if a[1] -> skip else
tau
    endif)"));
  const json page = afterKeys({model, "-D", "N=400"}, json::array());
  EXPECT_EQ(page["position"], "step 400 of 400");
  EXPECT_EQ(page["changed"], json({"a[400] = true"}));
  EXPECT_THAT(page["variables"], testing::Contains("a[1] = true"));
  EXPECT_EQ(page["settings"], "-D N=400");
  EXPECT_EQ(page["neverRun"], json({"tau"}));
  EXPECT_EQ(page["hidden"], json({"graph-panel"}));
  EXPECT_EQ(page["clips"], false);
  // Every variable at every step would take 400 * 400 * 30 bytes.
  EXPECT_LT(readFile(scratch.path("report.html")).size(), 200'000);
}

TEST_F(Report, ShowsCallsAsBarsAndWhatIsInTheStoreBuffers) {
  const json page =
      afterKeys({sample("chase_lev.lun"), "-DUNFENCED=true", "--memory", "tso"}, {"End"});
  EXPECT_THAT(page["calls"], testing::IsSupersetOf({"take returns 2", "steal returns 2"}));
  EXPECT_THAT(page["lanes"], testing::Contains("buffer of owner"));
  EXPECT_THAT(page["variables"], testing::IsSupersetOf({"bottom = 2", "bottom = 1"}));
  EXPECT_THAT(page["settings"], testing::EndsWith("--memory tso"));
}

TEST_F(Report, KeepsNamesTextAndNeedsNoOtherFile) {
  const std::string label = "</script><img src=x onerror=\"document.title='run'\">&amp;/*STYLE*/";
  const json page =
      afterKeys({scratch.write("a.aut", "des (0,1,2)\n(0,\"" + label + "\",1)\n")}, {"End"});
  EXPECT_EQ(page["step"], json({"1" + label}));
  EXPECT_EQ(page["title"], "a.aut - lunsen");
  EXPECT_EQ(page["pictures"], 1);
  EXPECT_THAT(readFile(scratch.path("report.html")),
              Not(ContainsRegex("<[a-z]+ [^>]*(src|href)=")));
}

}  // namespace
}  // namespace lunsen::tests
