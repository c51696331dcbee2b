#include <array>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

/// Every expected time is worked out by hand, from the rules of the paper's section 4.1.
class Machines : public testing::Test {
protected:
  std::string system(const std::string& parts) const {
    return scratch_.write("test.crsm", "system Test; " + parts + " endsys;");
  }

  std::string machine(const std::string& body) const {
    return system("machine M; " + body + " endmachine;");
  }

  /// "3 put!1" for each message.
  static std::vector<std::string> messagesOf(Arguments arguments) {
    arguments.insert(arguments.begin(), {"simulate", "--project", "messages"});
    const nlohmann::json run = answer(arguments);
    std::vector<std::string> messages;
    for (const nlohmann::json& entry : run["history"]) {
      const std::string value = entry["value"].is_null() ? "" : entry["value"];
      messages.push_back(fmt::format("{} {}!{}", entry["time"].get<std::string>(),
                                     entry["channel"].get<std::string>(), value));
    }
    return messages;
  }

  static bool holds(const std::string& path, const std::string& formula,
                    const std::string& define = "") {
    Arguments arguments{path, "-f", formula};
    if (!define.empty()) {
      arguments.insert(arguments.end(), {"-D", define});
    }
    return verdicts(arguments).at(formula);
  }

  Scratch scratch_;
};

TEST_F(Machines, TheRecogniserTellsADoubleClickFromTwoSingleOnes) {
  const std::string path = sample("double_click.crsm");
  // Released at 3, so the timeout comes at 3 + 1 + 4. The second press is ready at 3 + 1 + PAUSE.
  EXPECT_THAT(messagesOf({path, "--until", "19"}),
              ElementsAre("1 down!", "3 up!", "6 down!", "8 up!", "9 click!double"));
  EXPECT_THAT(
      messagesOf({path, "--until", "19", "-D", "PAUSE=5"}),
      ElementsAre("1 down!", "3 up!", "9 click!single", "10 down!", "12 up!", "18 click!single"));
  const auto canClick = [&](const std::string& kind, const std::string& pause) {
    return holds(path, fmt::format("min(X. <click!{}>T | <->X)", kind), pause);
  };
  EXPECT_FALSE(canClick("single", "PAUSE=3"));
  EXPECT_TRUE(canClick("single", "PAUSE=4") && canClick("double", "PAUSE=4"));
  EXPECT_FALSE(canClick("double", "PAUSE=5"));
}

TEST_F(Machines, TheSeedDecidesATie) {
  std::set<std::string> outcomes;
  for (int seed = 0; seed < 12; ++seed) {
    const Arguments run{sample("double_click.crsm"), "-D", "PAUSE=4", "--until", "9", "--seed",
                        std::to_string(seed)};
    EXPECT_EQ(messagesOf(run), messagesOf(run));
    outcomes.insert(messagesOf(run).back());
  }
  EXPECT_THAT(outcomes, ElementsAre("8 down!", "9 click!single"));
}

TEST_F(Machines, TheBufferNeedsTwoSlots) {
  const std::string path = sample("timed_buffer.crsm");
  EXPECT_THAT(messagesOf({path, "--until", "12"}),
              ElementsAre("1 put!0", "3 get!0", "5 put!1", "9 put!2"));
  EXPECT_EQ(lunsen({"check", path}).status, 0);
  // Each write may take 10, and 2 more go by before the next: gets at 3, 15 and 27.
  EXPECT_FALSE(holds(path, "get!2 follows put!2 within 17"));
  // The third reading is on offer from 9 to 10.
  const Outcome small = lunsen({"check", path, "-D", "SLOTS=1"});
  EXPECT_THAT(small.out, HasSubstr("At time 11 the invariant is false:\n    Sensor is at Lost"));
}

TEST_F(Machines, TheCrossingIsSafeUnlessTheGateIsSlow) {
  const std::string path = sample("railway.crsm");
  EXPECT_EQ(lunsen({"check", path, "-D", "LOWERING=7"}).status, 0);
  const nlohmann::json result = answer({"check", path, "-D", "LOWERING=8"})["results"][1];
  ASSERT_EQ(result["name"], "safe");
  // The signal comes at 12 at the soonest, and the train 12 later.
  EXPECT_EQ(result["counterexample"]["time"], 24);
  EXPECT_EQ(result["counterexample"]["steps"].back()["statement"], "starts cross");
  EXPECT_TRUE(holds(path, "fall follows approach! within 10"));
  EXPECT_FALSE(holds(path, "fall follows approach! within 9"));
}

TEST_F(Machines, TimeIsExact) {
  const std::string path = system(R"(delta 0.1; const GAP = 0.2; channel c: time;
    machine A; var t: time; state Wait: clock?t after GAP -> Tell; state Tell: c!3 * t - 0.000000001 -> Wait; endmachine;
    machine B; var t: time; state Hear: c?t -> Hear; endmachine;)");
  EXPECT_THAT(messagesOf({path, "--until", "0.8"}),
              ElementsAre("0.4 c!0.899999999", "0.8 c!2.099999999"));
  EXPECT_EQ(messagesOf({path, "--until", "400"}).back(), "400 c!1199.699999999");
  EXPECT_THAT(messagesOf({path, "--until", "1", "--delta", "0.25", "-D", "GAP=0.5"}),
              ElementsAre("1 c!2.249999999"));
}

TEST_F(Machines, TimesMixWithWholeNumbers) {
  const std::string path =
      machine(R"(var t: time = 2.5; var n: 0..9 = 2; var a: array[0..1] of time = {1, 0.5};
    state A: begin
      assert n < t and t < n + 1 and 3 > t and t <> 2 and t - n = a[1] and a[0] = 1;
      assert t * n = 5 and t / 1.0 = 2 and 1 / a[1] = 2 and t mod 1 = 0.5 and -t < 0;
      assert if n = 2 -> 3 else t endif > t and if n = 3 -> 3 else t endif = t;
      n := t / 0.5; t := n; assert n = 5 and t = 5.0
    end -> B; state B;)");
  EXPECT_EQ(lunsen({"simulate", path}).status, 0);
  EXPECT_EQ(lunsen({"simulate", machine("state A: assert 0.1 + 0.2 <> 0.3 -> B; state B;")}).status,
            1);
}

TEST_F(Machines, RunLunsensSequentialCommands) {
  const std::string path =
      machine(R"(var sum: 0..99; var a: array[1..3] of 0..9; var p: boolean * (0..3);
    state A: begin
      for i in 1..3 do a[i] := i * i endfor;
      while a[3] > 6 do a[3] := a[3] - 1; sum := sum + a[2] endwhile;
      if sum < 12 -> skip | sum = 12 -> p := (true, 3) else skip endif
    end after 2 -> B; state B;)");
  const nlohmann::json run = answer({"simulate", path});
  EXPECT_EQ(
      run["history"][1]["changes"],
      R"json({"sum": "12", "a[1]": "1", "a[2]": "4", "a[3]": "6", "p": "(true,3)"})json"_json);
  EXPECT_EQ(run["ending"], "stop");
  EXPECT_EQ(run["time"], "3");
  EXPECT_EQ(lunsen({"simulate", machine("state A: while true do skip endwhile -> A;")}).status, 3);
}

TEST_F(Machines, SemanticErrorsAndFaultsAreReportedWithTheirTime) {
  const std::vector<std::array<std::string, 3>> cases{
      {"n := n + 1 after n..1", "4",
       "the lower bound of 'n := n + 1', 2, is above its upper bound, 1"},
      {"n = 0 & n := 1 -> A | n = 1 & think after 1..inf", "1",
       "the internal command 'think' has no upper bound"},
      {"clock? after n - 1", "0", "-1 is outside 0..1000000000"},
      {"n := n + 2", "2", "4 is outside 0..3"},
      {"3 / n = 1 & skip", "0", "divides by zero"},
      {"if n > 0 -> skip endif", "1", "no guard of this 'if' holds"}};
  for (const auto& [transition, time, reason] : cases) {
    const std::string path = machine(fmt::format("var n: 0..3; state A: {} -> A;", transition));
    const Outcome run = lunsen({"simulate", path, "--grain", "1", "--seed", "2"});
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.out, HasSubstr(reason));
    const nlohmann::json result = answer({"check", path})["results"][1];
    EXPECT_EQ(result["holds"], false);
    EXPECT_LE(result["counterexample"]["time"], std::stoi(time)) << transition;
    EXPECT_THAT(result["counterexample"]["threads"][0]["situation"], HasSubstr(reason));
  }
}

TEST_F(Machines, IntervalsThatMissEachOtherDeadlock) {
  const std::string path = system(R"(const FROM = 3; channel c;
    machine A; state S: c! after 0..2 -> T; state T; endmachine;
    machine B; state S: c? after FROM..9 -> T; state T; endmachine;)");
  EXPECT_THAT(lunsen({"simulate", path}).out, HasSubstr("deadlock at 0"));
  EXPECT_FALSE(verdicts({path}).at("deadlock-free"));
  EXPECT_THAT(messagesOf({path, "-D", "FROM=2"}), ElementsAre("3 c!"));
  EXPECT_TRUE(verdicts({path, "-D", "FROM=2"}).at("deadlock-free"));
}

TEST_F(Machines, ADeadlineIsMissedByARunThatStops) {
  const std::string path = machine("state A: ask -> B; state B: reply -> C | skip -> C; state C;");
  EXPECT_THAT(lunsen({"check", path, "-f", "reply follows ask within 99"}).out,
              HasSubstr("reply never follows ask"));
  const std::string beats = machine("state A: beat after 1..3 -> A;");
  EXPECT_TRUE(holds(beats, "beat follows beat within 4"));
  EXPECT_FALSE(holds(beats, "beat follows beat within 3"));
  EXPECT_EQ(lunsen({"check", beats, "--ltl", "G F beat"}).status, 0);
}

TEST_F(Machines, ASimulationStopsWhereAnInvariantBecomesFalse) {
  // The work starts at 1 and ends at 1.5, and the clock is read a delta later.
  const std::string path =
      system(R"(invariant whole = not (t > 2 and t < 3); invariant fine = t < 9;
    machine A; var t: time; state S: work after 0.5 -> R; state R: clock?t -> S; endmachine;)");
  const Outcome run = lunsen({"simulate", path});
  EXPECT_EQ(run.status, 1);
  EXPECT_THAT(run.out, HasSubstr("-- cut at 2.5\n-- The invariant whole is false at 2.5:\n"));
  const nlohmann::json violations = answer({"simulate", path})["violations"];
  ASSERT_EQ(violations.size(), 1);
  EXPECT_EQ(violations[0]["kind"], "invariant");
  EXPECT_EQ(violations[0]["name"], "whole");
  EXPECT_EQ(violations[0]["time"], "2.5");
  EXPECT_THAT(violations[0]["grounds"], testing::Contains("t = 2.5"));
  EXPECT_EQ(lunsen({"simulate", path, "--until", "2.4"}).status, 0);

  const std::string history = scratch_.path("run.history");
  EXPECT_THAT(lunsen({"simulate", path, "-o", history}).out, HasSubstr("whole is false"));
  EXPECT_EQ(lunsen({"check", path, "--history", history}).status, 0);
}

TEST_F(Machines, SimulationAndSearchFindAnInvariantFalseAtTheSameTime) {
  const std::vector<std::pair<std::string, int>> cases{
      {"n = 1", 0}, {"not at(work)", 1}, {"n < 1", 4}, {"1 / (1 - n) = 1", 4}, {"a[2 * n]", 4}};
  for (const auto& [condition, time] : cases) {
    const std::string path = system("invariant I = " + condition + R"(;
      machine A; var n: 0..1; var a: array[0..1] of boolean = {true, true};
        state S: work after 2 -> T; state T: n := 1 -> U; state U; endmachine;)");
    EXPECT_EQ(answer({"simulate", path})["violations"][0]["time"], std::to_string(time));
    EXPECT_EQ(answer({"check", path})["results"][0]["counterexample"]["time"], time) << condition;
  }
}

TEST_F(Machines, ASimulationStopsWhereADeadlineIsMissed) {
  // `ask` ends at 1, and `reply` at 2 + WORK.
  const std::string path = system(R"(const WORK = 2.0; deadline prompt = reply follows ask within 3;
    machine A; state S: ask -> T; state T: reply after WORK -> S; endmachine;)");
  EXPECT_EQ(lunsen({"simulate", path}).status, 0);
  const Outcome late = lunsen({"simulate", path, "-D", "WORK=2.001"});
  EXPECT_EQ(late.status, 1);
  EXPECT_THAT(late.out, HasSubstr("-- The deadline prompt is missed at 4:\n"
                                  "--   reply has not followed ask at 1 within 3\n"));
  EXPECT_EQ(lunsen({"simulate", path, "-D", "WORK=2.001", "--until", "3.9"}).status, 0);

  const std::string stops =
      system(R"(deadline prompt = c! follows ask within 99; channel c: boolean;
    machine A; state S: ask -> T; state T: c!true -> U; state U: ask -> V; state V; endmachine;
    machine B; var b: boolean; state S: c?b -> T; state T; endmachine;)");
  EXPECT_EQ(answer({"simulate", stops})["violations"], R"([{"kind": "deadline", "name": "prompt",
    "time": "3", "grounds": ["c! never follows ask at 3"]}])"_json);
}

TEST_F(Machines, TheOtherCommandsSeeTicks) {
  const std::string path = machine("state A: beat after 1..2 -> A;");
  const std::string graph = scratch_.write(
      "beat.aut",
      "des (0,6,5)\n(0,tick,1)\n(1,tau,2)\n(2,tick,3)\n(3,beat,0)\n(3,tick,4)\n(4,beat,0)\n");
  EXPECT_TRUE(areEquivalent(path, graph, "strong"));
  EXPECT_EQ(answer({"minimise", path})["states"], 4);
  const std::string railway = sample("railway.crsm");
  EXPECT_TRUE(
      areEquivalent(railway, scratch_.write("r.cwb", lunsen({"compile", railway}).out), "strong"));
  const std::string saved = scratch_.path("run.json");
  EXPECT_EQ(lunsen({"check", path, "--delta", "2", "-f", "beat follows beat within 3", "-o", saved})
                .status,
            1);
  EXPECT_EQ(answer({"simulate", path, "--replay", saved})["run"]["time"], 7);
}

TEST_F(Machines, PropertiesSeeVariablesAndStates) {
  const std::string path =
      system(R"(invariant apart = count(Busy) <= 1; invariant calm = mood = glad;
    machine A; var mood: {glad, sad}; state Idle: skip -> Busy; state Busy: mood := sad -> Done; state Done; endmachine;
    machine B; state Idle: clock? after 3 -> Busy; state Busy; endmachine;)");
  EXPECT_EQ(
      verdicts({path}),
      (Verdicts{{"apart", true}, {"calm", false}, {"deadlock-free", true}, {"fault-free", true}}));
  EXPECT_TRUE(holds(path, "min(X. {mood = sad and at(Idle)} | <->X)"));
}

TEST_F(Machines, WhatKeepsThemFromTicksIsNamed) {
  const Outcome endless =
      lunsen({"explore", machine("var t: time; state A: clock?t -> A;"), "--max-states", "500"});
  EXPECT_EQ(endless.status, 3);
  EXPECT_THAT(endless.out, HasSubstr("the clock reading 'clock?t' on line 1"));
  EXPECT_THAT(lunsen({"explore", machine("state A: work after 1..1.5 -> A;")}).err,
              HasSubstr("1:48: error: this bound is 1.5"));
  EXPECT_THAT(lunsen({"explore", machine("state A;"), "--delta", "0.5"}).err,
              HasSubstr("delta is 0.5"));
}

TEST_F(Machines, StaticRulesGiveLocatedErrors) {
  const std::string sender = " machine A; state S: c! -> S; endmachine;";
  const auto one = [](const std::string& body) { return "machine M; " + body + " endmachine;"; };
  const std::vector<std::array<std::string, 2>> cases{
      {"channel c;" + sender, "the channel 'c' dangles: A sends on it, but no machine receives"},
      {"channel c;" + one("state S: c? -> S;"), "the channel 'c' dangles: M receives on it"},
      {"channel c;" + one("state S;"), "the channel 'c' dangles: no machine uses it"},
      {"channel c;" + one("state S: c! -> S;") + sender, "already has M as its sender"},
      {"channel c;" + one("state S: c! -> S | c? -> S;"), "leads from M to itself"},
      {"channel c: boolean;" + sender, "the channel 'c' carries a value of type boolean"},
      {"channel c: time;" + one("var n: 0..1; state S: c?n -> S;"),
       "cannot take a value of type time"},
      {"channel c;" + one("state S: c -> S;"), "'c' is a channel"},
      {"channel c;" + one("state S: begin c!; skip end -> S;"),
       "cannot be part of an internal command"},
      {"channel clock;" + one("state S;"), "has a channel 'clock' already"},
      {sender, "there is no channel named 'c'"},
      {"", "a system needs a machine"},
      {"var x: boolean;", "each variable belongs to one machine"},
      {"delta 0;" + one("state S;"), "delta must be above 0"},
      {one("var x: boolean; state S;") + "machine N; state S: x & skip -> S; endmachine;",
       "no variable or constant named 'x'"},
      {one("var x: boolean; state S;") +
           "machine N; var x: boolean; state S; endmachine; invariant i = x;",
       "several machines"},
      {one("state S;") + one("state S;"), "'M' is declared twice"},
      {one("state Idle: skip -> Idel;"), "did you mean 'Idle'?"},
      {one("state S; state S;"), "'S' is declared twice"},
      {one("state S: clock! -> S;"), "cannot send to its clock"},
      {one("state S: tick -> S;"), "passing of time"},
      {one("state S: skip after true -> S;"), "expected a number, found 'true'"},
      {one("state S: 1 & skip -> S;"), "expected a boolean"},
      {one("var n: 0..9; state S: clock?n -> S;"), "only into a variable of type time"},
      {one("var n: 0..9; state S: n := 0.5 -> S;"), "expected a whole number, found a time"},
      {one("var n: 0..1.5; state S;"), "expected a whole number, found a time"},
      {one("state S: skip after 0.5 * 0.5 -> S;"), "multiplied only by a whole number"},
      {one("state S: skip after 0.5 / 3 -> S;"), "divided only by a time"},
      {one("state S: skip after 0.0000000001 -> S;"), "at most nine decimals"},
      {one("state S: (0.5, 1) = (1, 1) & skip -> S;"), "a tuple cannot hold a time"},
      {one("state S: for t in time do skip endfor -> S;"), "cannot run over all times"},
      {one("state S: work -> S;") + "deadline d = wrok follows work within 1;",
       "did you mean 'work'?"},
      {"channel c[1..2];" + one("state S: c! -> S;"), "'c'"},
      {"channel c[1..2];" + one("state S: d[1]! -> S;"), "there is no channel named 'd'"},
      {"channel c; machine A[i in 1..2]; state S: c! -> S; endmachine;",
       "already has A[1] as its sender"},
      {"machine A[i in 1..2]; state S; endmachine; invariant I = not at(S[0]);",
       "no machine with the index 0 has 'S'"},
      {"machine A[i in 1..2]; state S: c? -> S; endmachine;", "there is no channel named 'c'"},
      {"channel c[1..20000];" + one("state S;"), "at most 10,000 channels"},
      {one("state S: skip S;"), "expected"}};
  for (const auto& [parts, message] : cases) {
    const Outcome outcome = lunsen({"simulate", system(parts)});
    EXPECT_EQ(outcome.status, 2) << parts;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(message),
                                            testing::ContainsRegex("test.crsm:1:[0-9]+: error")));
  }
  EXPECT_THAT(lunsen({"check", "-", "--lang", "lun"}, program("const A = 0.5; skip")).err,
              HasSubstr("only whole numbers"));
}

TEST_F(Machines, AHistoryIsJudgedByTheStaticSemantics) {
  const std::string path = system(R"(delta 0.5; channel c;
    machine A; var n: 1..3; state S: false & work after n..2 * n -> T; state T: c! -> S; endmachine;
    machine B; state U: c? after 0..8 -> U; endmachine;)");
  const auto judged = [&](const std::string& history) {
    return lunsen({"check", path, "--history", "-"}, history);
  };
  const std::string start = "0 A -> S\n0 B -> U\n";
  // Guards play no part, and a bound may take any value of its variables' types.
  for (const char* good : {"", "1.5 A work -> T", "6.5 A work -> T 8.5 B c ? -> U 8.5 A c! -> S"}) {
    EXPECT_EQ(judged(start + good).status, 0) << good;
  }
  const std::vector<std::array<std::string, 2>> cases{
      {start + "1.4 A work -> T",
       "line 3: 'work' ends 1.4 after A entered S; with delta, the least is 1.5"},
      {start + "6.6 A work -> T", "the most is 6.5"},
      {start + "2 A work -> S", "A has no transition 'work -> S' from S"},
      {start + "2 A work -> T\n3 A c! -> S", "line 4: B does not receive on c at 3"},
      {start + "2 A work -> T\n3 A c! -> S\n4 B c? -> U", "line 5: A does not send on c at 4"},
      {start + "2 A work -> T\n3 A c! -> S\n5 A work -> T\n3 B c? -> U",
       "line 6: time runs back from 5 to 3"},
      {"0 A -> T 0 B -> U", "A must start in S"},
      {"0 A -> S", "B has no start"}};
  for (const auto& [history, reason] : cases) {
    EXPECT_EQ(judged(history).status, 1) << history;
    EXPECT_THAT(judged(history).out, HasSubstr(reason));
  }
  EXPECT_THAT(judged("version 2 " + start).err, HasSubstr("needs a later lunsen"));
  EXPECT_THAT(judged("0 C -> S").err,
              HasSubstr("<stdin>:1:3: error: there is no machine named 'C'"));
}

TEST_F(Machines, ProjectionsKeepWhatThePaperSays) {
  const auto commandsIn = [](Arguments options) {
    options.insert(options.begin(),
                   {"simulate", sample("double_click.crsm"), "-D", "PAUSE=5", "--until", "9"});
    const nlohmann::json run = answer(options);
    std::string commands;
    for (const nlohmann::json& entry : run["history"]) {
      commands +=
          (entry["command"].is_null() ? "start" : entry["command"].get<std::string>()) + " ";
    }
    return commands;
  };
  EXPECT_EQ(commandsIn({"--machine", "Recogniser"}), "start down? up? clock? click!single ");
  EXPECT_EQ(commandsIn({"--project", "channels"}),
            "down! down? up! up? clock? click!single click?last ");
  EXPECT_EQ(commandsIn({"--project", "external"}), "down! down? up! up? click!single click?last ");
  EXPECT_EQ(commandsIn({"--project", "messages", "--machine", "Application"}), "click!single ");
}

TEST_F(Machines, ARunIsDrawnAndDumped) {
  const std::string path = system(R"(delta 0.5; channel c: -1..1;
    machine A; state S: work after 1 -> T; state T: 0 < 1 & c!-1 -> U; state U; endmachine;
    machine B; var n: -1..1 = 1; state V: c?n -> W; state W: if n < 0 -> skip endif after 2 -> V; endmachine;)");
  const auto written = [&](const std::string& name) {
    EXPECT_EQ(lunsen({"simulate", path, "--until", "4", "-o", scratch_.path(name)}).status, 0);
    return readFile(scratch_.path(name));
  };
  EXPECT_THAT(
      written("run.svg"),
      testing::AllOf(HasSubstr("<title>work: 0.5 to 1.5</title>"), HasSubstr(">c!-1</text>"),
                     HasSubstr("if n &lt; 0 -&gt; skip endif: 2.5 to 4")));
  const std::string minusOne = "b" + repeated("1", 64);
  EXPECT_THAT(written("run.vcd"),
              testing::AllOf(testing::StartsWith("$timescale 100 ms $end"),
                             HasSubstr("$var wire 1 s3 doing_work $end"),
                             HasSubstr("$var integer 64 s7 n $end"),
                             HasSubstr("#5\n0s0\n1s3\n#15\n1s1\n0s3\n#20\n"),
                             HasSubstr(minusOne + " s7\n1s8\n" + minusOne + " s9\n#25\n"),
                             testing::EndsWith("#40\n")));
  EXPECT_THAT(written("run.history"), testing::StartsWith("version 1\n"));
  EXPECT_EQ(lunsen({"check", path, "--history", scratch_.path("run.history")}).status, 0);
}

TEST_F(Machines, NoTwoSignalsOfAScopeShareAName) {
  const std::string path = system(R"(channel c: boolean; channel c_value; channel A;
    machine A; var a: array[-1..1] of boolean; var a_1: boolean; var a_m1: boolean; var a_1_2: boolean;
      var in_X: boolean; var computing: boolean; var doing_work: boolean;
      var ä: boolean; var xc3xa4: boolean;
      state X: c!true -> Y; state Y: c_value! -> Z; state Z: A! -> Ä;
      state Ä: work after 1 -> xc3x84; state xc3x84: skip after 1 -> X; endmachine;
    machine Ö; var v: boolean; state X: c?v -> X | c_value? -> X | A? -> X; endmachine;
    machine xc3x96; state X; endmachine;)");
  ASSERT_EQ(lunsen({"simulate", path, "-o", scratch_.path("run.vcd")}).status, 0);
  std::istringstream words(readFile(scratch_.path("run.vcd")));
  std::vector<std::set<std::string>> scopes(1);
  std::map<std::string, std::string> codeOf;
  std::array<std::string, 3> last;
  for (std::string word; words >> word && word != "$enddefinitions";) {
    if (word == "$end" && last[2] == "$upscope") {
      scopes.pop_back();
    } else if (word == "$end" && last[0] != "$timescale") {
      EXPECT_TRUE(scopes.back().insert(last[2]).second) << last[2];
      codeOf[last[2]] = last[1];
      scopes.resize(scopes.size() + (last[0] == "$scope" ? 1 : 0));
    }
    last = {last[1], last[2], word};
  }
  // After five states, two kinds of command and three elements, `a_1` has kept its own name.
  EXPECT_EQ(codeOf["a_1"], "s10");
}

TEST_F(Machines, HaveLunsensDataAndFunctions) {
  const std::string path = system(
      "function total(s: set of 1..3): 0..6 = sum i in s: i; channel out: 0..9; "
      "machine M; var s: set of 1..3; var q: queue[2] of record n: 1..3 endrecord = [(n: 3), (n: "
      "1)]; "
      "state Fill: size(q) > 0 & begin s := s + {head(q).n}; q := tail(q) end -> Fill "
      "| q = [] and (forall i in s: i <> 2) & out!total(s) -> Done; state Done; endmachine; "
      "machine N; var x: 0..9; state Wait: out?x -> Done; state Done; endmachine;");
  // Each of the two assignments takes one delta, and so does the last state.
  EXPECT_THAT(messagesOf({path}), ElementsAre("3 out!4"));
}

}  // namespace
}  // namespace lunsen::tests
