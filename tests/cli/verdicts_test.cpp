#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

// Verdicts that could be taken to say more than they do.

namespace lunsen::tests {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class AVerdict : public testing::Test {
protected:
  std::string file(const std::string& body) { return scratch.write("p.lun", program(body)); }

  static bool holds(const std::string& model, const std::string& formula) {
    return verdicts({model, "--ltl", formula}).at(formula);
  }

  static std::vector<std::string> neverRun(const std::string& model) {
    const json result = answer({"check", model, "--coverage"});
    std::vector<std::string> statements;
    for (const json& place : result.at("never_run")) {
      statements.push_back(place["statement"]);
    }
    return statements;
  }

  bool isNeverStuck(const std::string& body) {
    return verdicts({file(body), "--also", "never-stuck"}).at("never-stuck");
  }

  Scratch scratch;
  /// A ends in the state Done. B waits for a second message, which never comes.
  const std::string machines = scratch.write("m.crsm", R"(system S; channel c; channel d;
    machine A; var sent: boolean;
      state Start: c! -> Note | sent & d! -> Lost;
      state Note: sent := true after 1 -> Done;
      state Lost; state Done; endmachine;
    machine B; state First: c? -> Second; state Second: c? -> Third | d? -> Third; state Third; endmachine;
    machine Beat; state On: beat after 1 -> On; endmachine;
    endsys;)");
};

TEST_F(AVerdict, OnABareBooleanVariableIsAboutThatVariable) {
  const std::string model = file("var ok: boolean = true; var Done: boolean; Done := true");
  EXPECT_FALSE(holds(model, "G !ok"));
  EXPECT_TRUE(holds(model, "G ok"));
  EXPECT_TRUE(holds(model, "!Done & F G Done"));
  EXPECT_THAT(lunsen({"check", model, "--ltl", "G ok & F Done"}).err, IsEmpty());
  EXPECT_EQ(lunsen({"check", "-", "--lang", "lun", "--ltl", "G !ok"}, readFile(model)).status, 1);
  EXPECT_FALSE(holds(scratch.write("p.gcl", "b ↦ false, b := true"), "G !b"));
  EXPECT_FALSE(holds(machines, "G !sent"));
}

TEST_F(AVerdict, OnANameThatIsAlsoAnActionOrQuotedIsAboutTheAction) {
  EXPECT_TRUE(holds(file("var go: boolean; port go: visible; go?"), "F go"));
  EXPECT_TRUE(holds(file("var ok: boolean = true; ok := true"), "G !\"ok\""));
}

TEST_F(AVerdict, OnAnotherBareNameSaysWhatToWrite) {
  const std::string model = file("var n: 0..1; cs: n := 1");
  EXPECT_THAT(lunsen({"check", model, "--ltl", "G !cs"}).err, HasSubstr("{at(cs)}"));
  EXPECT_THAT(lunsen({"check", model, "--ltl", "G !n"}).err, HasSubstr("'n' is a variable"));
}

TEST_F(AVerdict, ThatFailsBeforeAnyStepSaysSo) {
  const std::string model = file("port a: visible; a!");
  for (const Arguments& formula : {Arguments{"--ltl", "G a!"}, {"--ltl", "false"}, {"-f", "F"}}) {
    EXPECT_THAT(lunsen({"check", model, formula[0], formula[1]}).out,
                HasSubstr("At the very start"));
  }
}

TEST_F(AVerdict, OnALabelThatNoThreadReachesHasAWarning) {
  const std::string closed = "var open: boolean; await open; cs: skip";
  EXPECT_THAT(lunsen({"check", file("invariant M = count(cs) <= 1; " + closed)}).err,
              HasSubstr("no thread ever reaches 'cs'"));
  EXPECT_THAT(lunsen({"check", file(closed), "--ltl", "G !{at(cs)}"}).err,
              HasSubstr("[unreached-label]"));
  EXPECT_THAT(lunsen({"check", machines, "--ltl", "G !{at(Lost)}"}).err,
              HasSubstr("reaches 'Lost'"));
  EXPECT_THAT(
      lunsen({"check", file("invariant Never = not at(cs) and count(cs) = 0; " + closed)}).err,
      Not(HasSubstr("unreached-label")));
}

TEST_F(AVerdict, OnALabelThatIsReachedLateHasNone) {
  const std::string model = file(R"(var a: 0..200; var b: 0..200;
    invariant M = count(last) + count(never) <= 1 and a + b >= 0;
    begin while a < 200 do a := a + 1 endwhile par while b < 200 do b := b + 1 endwhile end;
    if a = b -> last: skip else never: skip endif)");
  const Outcome outcome = lunsen({"check", model});
  EXPECT_THAT(outcome.err,
              testing::AllOf(HasSubstr("reaches 'never'"), Not(HasSubstr("reaches 'last'"))));
  EXPECT_THAT(lunsen({"check", model, "--max-states", "20000"}).err, Not(HasSubstr("reaches")));
}

TEST_F(AVerdict, ListsTheStatementsThatNeverRun) {
  EXPECT_THAT(neverRun(file(R"(var x: 0..3; port p: 0..3; port q: 0..3; port lone;
      procedure unused; x := 3 endproc;
      begin p!1; when q!x -> x := 2 | x = 1 & tau -> skip | tau -> x := 0 endwhen; lone! end
      par begin p?x; atomic if x = 3 -> assert false else x := x endif endatomic; await x = 3 end)")),
              ElementsAre("x := 3", "q!x", "x := 2", "lone!", "assert false", "await x = 3"));
  EXPECT_THAT(neverRun(file("var x: 0..1; if x = 1 -> skip else tau endif")), ElementsAre("skip"));
  EXPECT_THAT(neverRun(sample("peterson.lun")), IsEmpty());
  EXPECT_THAT(neverRun(sample("one_slot.lun")), IsEmpty());
  EXPECT_THAT(neverRun(scratch.write("p.gcl", "x ↦ 0, x := 1; x = 2 ▷ x := 3")),
              ElementsAre("x := 3"));
  EXPECT_THAT(neverRun(scratch.write("p.gcl", "x ↦ 0, true ▷* x := 1 - x")), IsEmpty());
  EXPECT_THAT(neverRun(scratch.write("p.gcl", "x ↦ 0, x := 1 / x")), IsEmpty());
  EXPECT_THAT(neverRun(file("var x: 0..1; await 1 / x = 1")), IsEmpty());
  EXPECT_THAT(neverRun(file("var x: 0..1; atomic x := 1; await x = 0 endatomic")),
              testing::Contains("x := 1"));
  EXPECT_EQ(neverRun(machines).size(), 3);
  EXPECT_EQ(lunsen({"check", sample("vending.ccs"), "--coverage"}).status, 2);
}

TEST_F(AVerdict, NeverStuckFindsADeadlockOfSomeThreads) {
  const std::string body = R"(var a: boolean; var b: boolean; var beat: boolean;
    procedure takeA; atomic await not a; a := true endatomic endproc;
    procedure takeB; atomic await not b; b := true endatomic endproc;
    begin takeA; takeB; a := false; b := false end
    par begin {}; a := false; b := false end
    par while true do beat := not beat endwhile)";
  EXPECT_TRUE(isNeverStuck(fmt::format(fmt::runtime(body), "takeA; takeB")));
  const std::string model = file(fmt::format(fmt::runtime(body), "takeB; takeA"));
  EXPECT_EQ(verdicts({model}), (Verdicts{{"deadlock-free", true}, {"fault-free", true}}));
  const json run =
      answer({"check", model, "--also", "never-stuck"})["results"][2]["counterexample"];
  EXPECT_EQ(run["ending"], "stuck");
  ASSERT_EQ(run["threads"].size(), 2);
  EXPECT_EQ(run["threads"][0]["calls"][0]["statement"], "takeB");
  EXPECT_EQ(run["threads"][1]["calls"][0]["statement"], "takeA");
}

TEST_F(AVerdict, NeverStuckIsAboutWaitingThatNothingCanEnd) {
  EXPECT_TRUE(isNeverStuck("skip par while true do skip endwhile"));
  EXPECT_TRUE(isNeverStuck("var b: boolean; await b par while true do b := not b endwhile"));
  EXPECT_TRUE(isNeverStuck("var b: write boolean; await b"));
  EXPECT_FALSE(isNeverStuck("port p; p! par p! par begin p?; while true do skip endwhile end"));
  EXPECT_FALSE(isNeverStuck("await false"));
  EXPECT_FALSE(verdicts({machines, "--also", "never-stuck"}).at("never-stuck"));
  EXPECT_EQ(lunsen({"check", sample("buffer.csp"), "--also", "never-stuck"}).status, 2);
  EXPECT_EQ(lunsen({"check", sample("buffer.lun"), "--also", "never-stuck,lucky"}).status, 2);
}

TEST_F(AVerdict, OnAnOverflowIsUnknownWhereverItStands) {
  const std::string large = "var x: 0..2000000000 = 2000000000; ";
  const std::string power = "x*x*x*x*x > 0";
  EXPECT_EQ(lunsen({"check", file(large + "assert " + power)}).status, 3);
  EXPECT_EQ(lunsen({"check", file(large + "invariant I = " + power + "; skip")}).status, 3);
  EXPECT_EQ(lunsen({"check", file(large + "skip"), "--ltl", "G {" + power + "}"}).status, 3);
  const std::string timed =
      scratch.write("t.crsm", "system S; machine M; " + large +
                                  "state A; endmachine; invariant I = " + power + "; endsys;");
  EXPECT_EQ(lunsen({"check", timed}).status, 3);
  EXPECT_EQ(lunsen({"simulate", timed}).status, 3);
  EXPECT_EQ(lunsen({"check", file(large + "invariant I = x / (x - x) > 0; skip")}).status, 1);
}

TEST_F(AVerdict, OnAPredicateThatFaultsInAnyReachableStateIsAnError) {
  const std::string model = file("var x: 0..2 = 1; x := 2; x := 0");
  for (const char* level : {"-O0", "-O1"}) {
    const Outcome outcome = lunsen({"check", model, "--ltl", "F {2 / x = 2}", level});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("has no value in some reachable state"));
  }
  const std::string guarded = scratch.write("p.gcl", "x ↦ 1, x := 2; x := 0");
  EXPECT_EQ(lunsen({"check", guarded, "--ltl", "G !{2 / x = 7}"}).status, 2);
}

TEST_F(AVerdict, OnMachinesSaysWhenItCoversOnlyWholeDurations) {
  EXPECT_THAT(lunsen({"check", machines}).out, HasSubstr("deadlock-free: holds\n"));
  const Arguments onTicks{"check", sample("railway.crsm"), "-f", "<tick>T"};
  EXPECT_THAT(lunsen(onTicks).out, HasSubstr("<tick>T: holds, for whole durations only\n"));
  const json railway = answer(onTicks);
  for (const json& result : railway.at("results")) {
    EXPECT_EQ(result.value("durations", ""), result["name"] == "<tick>T" ? "whole" : "");
  }
  EXPECT_EQ(answer({"compare", machines, machines}).at("durations"), "whole");
  EXPECT_FALSE(answer({"check", sample("buffer.lun")})["results"][0].contains("durations"));
}

TEST_F(AVerdict, HasAWarningForEachFormulaWithAnUnknownAction) {
  EXPECT_THAT(lunsen({"check", sample("buffer.lun"), "--ltl", "G !x!", "--ltl", "G !y!"}).err,
              testing::AllOf(HasSubstr("never performs 'x!'"), HasSubstr("never performs 'y!'")));
}

TEST_F(AVerdict, OnMachinesTakesNoOrderFromTheFirstOfTwoTypes) {
  const Outcome outcome = lunsen({"check", scratch.write("o.crsm", R"(system S;
    machine A; var x: ordered {a, b}; state P; endmachine;
    machine B; var y: ordered {b, a}; state Q; endmachine;
    invariant I = a <= b; endsys;)")});
  EXPECT_EQ(outcome.status, 2) << outcome.out;
}

TEST_F(AVerdict, WithStrongModalitiesHasAWarningWhereverThereAreTaus) {
  const auto warns = [&](const std::string& agent, const Arguments& more = {}) {
    Arguments arguments{"check", scratch.write("a.cwb", agent), "-f", "[a][b]F"};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return lunsen(arguments).err.find("[strong-modality]") != std::string::npos;
  };
  EXPECT_TRUE(warns("agent A = a.tau.b.0;"));
  EXPECT_FALSE(warns("agent A = a.c.b.0;"));
  EXPECT_TRUE(warns("agent A = a.c.b.0;", {"--hide", "c"}));
  EXPECT_THAT(lunsen({"script"}, "checkprop(tau.a.0, [a]F);").err, HasSubstr("[strong-modality]"));
  const std::string graph = scratch.write("a.aut", "des (0,2,3)\n(0,tau,1)\n(1,a,2)\n");
  EXPECT_THAT(lunsen({"check", graph, "-f", "[a]F"}).err, HasSubstr("[strong-modality]"));
  EXPECT_THAT(lunsen({"compile", graph, "--props", scratch.write("a.mu", "prop P = [a]F;")}).err,
              HasSubstr("[strong-modality]"));
}

TEST_F(AVerdict, OfARandomRunIsThatOfItsInvariants) {
  const std::string model = file("var x: 0..3; invariant Low = x < 2; x := 1; x := 2; x := 0");
  const Outcome outcome = lunsen({"simulate", model, "--seed", "1", "--json"});
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(json::parse(outcome.out)["violations"][0]["name"], "Low");
  EXPECT_EQ(json::parse(outcome.out)["run"]["variables"]["x"], "2");
  EXPECT_THAT(lunsen({"simulate", model}, "random 9\n").out,
              HasSubstr("The invariant Low was false on the way."));

  const std::string paths = scratch.write("p.path", "path a; b end\ninvariant Few = #a <= 2;");
  const Outcome counting = lunsen({"simulate", paths, "--seed", "1"});
  EXPECT_EQ(counting.status, 1) << counting.err;
  EXPECT_THAT(counting.out, HasSubstr("#a = 3"));
  EXPECT_EQ(lunsen({"simulate", paths, "--seed", "1", "--steps", "4"}).status, 0);
  const Outcome traced = lunsen({"simulate", paths, "--trace", "a,b,a,b,a"});
  EXPECT_EQ(traced.status, 0);
  EXPECT_THAT(traced.out, HasSubstr("The invariant Few is false."));
}

}  // namespace
}  // namespace lunsen::tests
