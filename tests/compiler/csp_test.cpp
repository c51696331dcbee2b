#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Csp : public testing::Test {
protected:
  std::string file(const std::string& text) const { return scratch.write("p.csp", text); }

  /// Both ways, in failures and divergences.
  void expectEqual(const std::string& declarations,
                   const std::map<std::string, std::string>& pairs) const {
    for (const auto& [left, right] : pairs) {
      const Outcome outcome =
          lunsen({"check", file(fmt::format("{0}\nassert {1} [FD= {2}\nassert {2} [FD= {1}",
                                            declarations, left, right))});
      EXPECT_EQ(outcome.status, 0) << left << '\n' << outcome.out << outcome.err;
    }
  }

  static std::set<std::string> edges(const nlohmann::json& track, const char* kind) {
    std::set<std::string> found;
    for (const nlohmann::json& edge : track[kind]) {
      const auto positionOf = [&](int end) {
        return track["nodes"][edge[end].get<std::size_t>()]["position"].get<std::string>();
      };
      found.insert(positionOf(0) + positionOf(1));
    }
    return found;
  }

  Scratch scratch;
};

TEST_F(Csp, Example3HasTheTrackOfFigure5) {
  const nlohmann::json track =
      answer({"track", file("MAIN = (a -> STOP) [|{a}|] (P [] (a -> STOP))\nP = b -> SKIP"),
              "--trace", "a"});
  std::string positions;
  for (const nlohmann::json& node : track["nodes"]) {
    positions += node["position"].get<std::string>();
  }
  EXPECT_EQ(
      positions,
      "(MAIN,0)(MAIN,Λ)(MAIN,1.1)(MAIN,1)(MAIN,1.2)(MAIN,2)(MAIN,2.2.1)(MAIN,2.2)(MAIN,2.2.2)");
  EXPECT_EQ(track["control_edges"].dump(), "[[0,1],[1,2],[2,3],[1,5],[5,6],[6,7],[3,4],[7,8]]");
  EXPECT_EQ(track["sync_edges"].dump(), "[[2,6]]");
  EXPECT_EQ(track["nodes"][2]["column"], 9);
}

TEST_F(Csp, Example5IsTrackedUntilItIsCut) {
  const std::string path = file("MAIN = P [|{a}|] P\nP = a -> P");
  // After MAIN's call, each round is two calls and a synchronisation.
  const nlohmann::json track = answer({"track", path, "--seed", "1", "--steps", "31"});
  EXPECT_EQ(track["trace"].size(), 10);
  EXPECT_EQ(track["nodes"].size(), 2 + 10 * 6);
  EXPECT_THAT(edges(track, "sync_edges"), testing::ElementsAre("(P,1)(P,1)"));
  EXPECT_TRUE(verdicts({path}).at("deadlock-free"));
}

TEST_F(Csp, Example7DeadlocksWithReferences0To13) {
  const std::string path = file("MAIN = (a -> a -> STOP) || P\nP = a -> P");
  for (const Arguments& run : {Arguments{"--trace", "a,a"}, Arguments{"--seed", "3"}}) {
    const nlohmann::json track = answer({"track", path, run[0], run[1]});
    EXPECT_EQ(track["nodes"].size(), 14);
    EXPECT_THAT(edges(track, "sync_edges"),
                testing::ElementsAre("(MAIN,1.1)(P,1)", "(MAIN,1.2.1)(P,1)"));
  }
  EXPECT_EQ(answer({"check", path})["results"][0]["counterexample"]["trace"].dump(),
            R"(["a","a"])");
}

TEST_F(Csp, TheCasinosSliceMarksOnlyTheFaultyBranch) {
  const std::string slice =
      lunsen({"track", sample("casino.csp"), "--trace", "betred,black,prize", "--slice"}).out;
  const auto marksUnder = [&](const std::string& branch) {
    const std::size_t start = slice.find(branch);
    const std::size_t column = start - slice.rfind('\n', start);
    const std::string below = slice.substr(slice.find('\n', start) + 1);
    const std::string line = below.substr(0, below.find('\n'));
    return line.find('^') == std::string::npos || line.size() < column ? ""
                                                                       : line.substr(column - 1);
  };
  EXPECT_EQ(marksUnder("betred -> black -> prize -> STOP"), "^^^^^^ ^^ ^^^^^ ^^ ^^^^^ ^^ ^^^^");
  for (const char* branch :
       {"betred -> red", "[] (betblack -> black", "[] (betblack -> red", "noprize -> STOP"}) {
    EXPECT_EQ(marksUnder(branch), "") << branch;
  }
  EXPECT_EQ(answer({"check", sample("casino.csp")})["results"][0]["counterexample"]["trace"].dump(),
            R"(["black","prize"])");
}

TEST_F(Csp, TracksPassThroughHidingRenamingAndReplication) {
  const nlohmann::json track =
      answer({"track",
              file("channel c, d : {0..2}\nchannel e\nMAIN = (([| {e} |] i:{0..2} @ c.i -> e -> "
                   "SKIP)[[c <- d]] \\ {e}) ; STOP"),
              "--seed", "2"});
  EXPECT_THAT(track["trace"].get<Arguments>(), testing::UnorderedElementsAre("d.0", "d.1", "d.2"));
  // The call, three operators, five nodes for each copy, ';' and STOP.
  EXPECT_EQ(track["nodes"].size(), 1 + 3 + 3 * 5 + 2);
  EXPECT_EQ(track["sync_edges"].size(), 3);
  EXPECT_EQ(track["control_edges"].size(), 3 + 3 * 5 + 3 + 1);
}

TEST_F(Csp, DataAndOperatorsMeanWhatTheirExpansionsDo) {
  expectEqual(
      R"(
    datatype Colour = red | green
    nametype Bit = {0..1}
    nametype Pair = Bit.Colour
    channel a, b, e
    channel c : Bit
    channel d, f : Pair
    channel n : {-3..9}
    {- a comment {- inside -} a comment -}
    fact(0) = 1
    fact(k) = k * fact(k - 1)
    COPY(from, to) = from?x -> to!x -> STOP
    LOOP = (a -> b -> LOOP) \ {a}
    BS = b -> BS
    )",
      {{"c?x -> n!x+1 -> STOP", "c.0 -> n.1 -> STOP [] c.1 -> n.2 -> STOP"},
       {"d?x!red -> c.x -> STOP", "d.0.red -> c.0 -> STOP [] d.1.red -> c.1 -> STOP"},
       {"d?1.y -> STOP", "d.1?y -> STOP"},
       {"d?_?green -> STOP", "[] x : Bit @ d.x.green -> STOP"},
       {"COPY(d, f)", "d?x.y -> f.x.y -> STOP"},
       {"n?x:{y * 2 | y <- {0..4}, y % 2 == 1} -> STOP", "n.2 -> STOP [] n.6 -> STOP"},
       {"n.fact(3) -> n!-3 -> n.7/2 -> n.card(union(Bit, {1, 5})) -> STOP",
        "n.6 -> n.-3 -> n.3 -> n.3 -> STOP"},
       {"member(2, diff({1..3}, {2})) or not empty(inter(Bit, {1})) and 1 < 2 & a -> STOP",
        "a -> STOP"},
       {"false & a -> STOP [] b -> STOP", "b -> STOP"},
       {"if true then a -> STOP else b -> STOP [] e -> STOP", "a -> STOP"},
       {"a -> SKIP ; b -> STOP [] e -> STOP |~| STOP",
        "((a -> b -> STOP) [] (e -> STOP)) |~| STOP"},
       {"a -> STOP \\ {a} ||| b -> STOP", "b -> STOP"},
       {"(a -> c?x -> STOP)[[a <- b, a <- e, c.x <- n.x+2 | x <- Bit]]",
        "[] v : {b, e} @ v -> n?x:{2, 3} -> STOP"},
       {"(a -> b -> STOP) [{a, b} || {b, e}] (b -> e -> a -> STOP)", "a -> b -> e -> STOP"},
       {"(c.0 -> b -> STOP) || (c?x -> b -> STOP)", "c.0 -> b -> STOP [] c.1 -> STOP"},
       {"((a -> b -> STOP) \\ {a}) || (a -> b -> STOP)", "a -> b -> STOP"},
       {"|| i : Bit @ [{c.i, a}] c.i -> a -> SKIP", "(c.0 -> SKIP ||| c.1 -> SKIP) ; a -> SKIP"},
       {"|| i : {0} @ [{a}] a -> b -> STOP", "a -> STOP"},
       {"|~| i : Bit @ c.i -> STOP", "c.0 -> STOP |~| c.1 -> STOP"},
       {"(||| i : {} @ a -> STOP) ; ([] i : {} @ a -> STOP)", "STOP"},
       {"(d?x -> a -> STOP) \\ diff(Events, {| d.0 |})", "(STOP |~| d.0?y -> STOP)"},
       {"LOOP", "BS"},
       // Roscoe's law: a process that can end need not wait for anything else.
       {"SKIP [] a -> STOP", "(SKIP [] a -> STOP) ; SKIP"}});
}

// The step laws of Roscoe, "Understanding Concurrent Systems".
TEST_F(Csp, TheOtherOperatorsObeyTheirLaws) {
  expectEqual(
      R"(
    channel a, b, e
    channel c, d, m : {0..1}
    COPY(from, to) = from?x -> to!x -> COPY(from, to)
    TWICE(P) = P ; P
    AS = a -> AS
    ANY = STOP |~| a -> ANY |~| b -> ANY |~| (a -> ANY [] b -> ANY)
    )",
      {{"(a -> b -> STOP) /\\ e -> STOP", "a -> (b -> e -> STOP [] e -> STOP) [] e -> STOP"},
       {"((a -> SKIP) /\\ e -> STOP) ; b -> STOP", "a -> ((e -> STOP) [> b -> STOP) [] e -> STOP"},
       {"a -> STOP [> b -> STOP", "(a -> STOP [] b -> STOP) |~| b -> STOP"},
       {"(a -> b -> a -> STOP) [| {b} |> e -> STOP", "a -> b -> e -> STOP"},
       {"(a -> e -> STOP) [+ {a} +] (a -> b -> STOP)", "a -> (e -> STOP [] b -> STOP)"},
       {"(a -> e -> STOP) /+ {a} +\\ (a -> b -> STOP)", "a -> (e -> b -> STOP [] b -> STOP)"},
       {"(a -> b -> e -> STOP) |\\ {b}", "b -> STOP"},
       {"COPY(c, d) [d <-> c] COPY(c, d)", "(COPY(c, m) [| {|m|} |] COPY(m, d)) \\ {|m|}"},
       {"[d <-> c] i : <1..3> @ COPY(c, d)", "BUFFER(3, {(c.x, d.x) | x <- {0, 1}})"},
       {"; x : <1, 0, 1> @ c.x -> SKIP", "c.1 -> c.0 -> c.1 -> SKIP"},
       {"; x : <> @ STOP", "SKIP"},
       {"c$x -> d!x -> STOP", "c.0 -> d.0 -> STOP |~| c.1 -> d.1 -> STOP"},
       {"TWICE(a -> SKIP)", "a -> a -> SKIP"},
       {"[] P : {a -> STOP, b -> SKIP} @ P", "a -> STOP [] b -> SKIP"},
       {"let P(0) = STOP P(n) = a -> Q(n) Q(n) = b -> P(n - 1) within P(2)",
        "a -> b -> a -> b -> STOP"},
       {"c?x -> let P = d!x -> STOP within c?x -> P", "c?x -> c?y -> d!x -> STOP"},
       {"RUN({a})", "AS"},
       {"loop(a -> SKIP)", "AS"},
       {"CHAOS({a, b})", "ANY"},
       {"DIV", "AS \\ {a}"},
       {"normal(sbisim(a -> STOP |~| b -> STOP))", "a -> STOP |~| b -> STOP"},
       {"chase(a -> STOP [> b -> STOP)", "b -> STOP"},
       {"prioritise(a -> STOP [] b -> STOP [] e -> STOP, <{a}, {b}>)", "a -> STOP [] e -> STOP"},
       {"prioritise(b -> STOP [> a -> STOP, <{}, {b}>)", "a -> STOP"}});
}

TEST_F(Csp, AnInputTakesAWholeFieldOfAnyType) {
  expectEqual(R"(
    datatype Message = Data.{0..1}.Bool | Ack
    channel link : Message.{7}
    channel pair : {0.0, 1.1}
    channel any : Int.Seq({0})
    channel list : {<>, <1>}
    channel both : ({0}, Bool)
    )",
              {{"link?m?n -> STOP", "[] m : Message @ link.m.7 -> STOP"},
               {"link?Data.1.b!7 -> STOP", "link.Data.1?b!7 -> STOP"},
               {"pair?x?y -> STOP", "pair.0.0 -> STOP [] pair.1.1 -> STOP"},
               {"(any!-5!<0, 0> -> list.<> -> STOP) \\ {|any|}", "list.<> -> STOP"},
               {"list?<x> -> STOP", "list.<1> -> STOP"},
               {"both?(_, true) -> STOP", "both.(0, true) -> STOP"}});
}

TEST_F(Csp, TracksPassThroughInterruptsTimeoutsAndExceptions) {
  const auto edgesOf = [&](const std::string& process, const std::string& trace) {
    return edges(answer({"track", file("MAIN = " + process), "--trace", trace}), "control_edges");
  };
  EXPECT_THAT(edgesOf("a -> STOP /\\ b -> STOP", "a,b"),
              testing::IsSupersetOf({"(MAIN,Λ)(MAIN,1.1)", "(MAIN,Λ)(MAIN,2.1)"}));
  EXPECT_THAT(edgesOf("a -> STOP [> b -> STOP", "b"),
              testing::UnorderedElementsAre("(MAIN,0)(MAIN,Λ)", "(MAIN,Λ)(MAIN,2.1)",
                                            "(MAIN,2.1)(MAIN,2)", "(MAIN,2)(MAIN,2.2)"));
  EXPECT_THAT(edgesOf("a -> STOP [| {a} |> b -> STOP", "a,b"),
              testing::Contains("(MAIN,1.1)(MAIN,2.1)"));
  const nlohmann::json linked =
      answer({"track", file("MAIN = a -> STOP [a <-> b] b -> e -> STOP"), "--trace", "e"});
  EXPECT_THAT(edges(linked, "sync_edges"), testing::ElementsAre("(MAIN,1.1)(MAIN,2.1)"));
}

TEST_F(Csp, EachAssertionFailsWithItsOwnKindOfRun) {
  const std::vector<std::array<std::string, 3>> cases{
      {"A [T= a -> b -> STOP", "a,b", "cannot perform that last b"},
      {"A [F= a -> (A |~| STOP)", "a", "it can refuse {a}"},
      {"A [FD= a -> (B \\ {b})", "a", "for ever"},
      {"A [| {a} |] a -> STOP :[deadlock free]", "a", "offers a"},
      {"B \\ {b} :[deadlock free [FD]]", "", "for ever"},
      {"a -> (B \\ {b}) :[livelock free]", "a", "b, hidden"},
      {"a -> b -> STOP [] a -> STOP :[deterministic [F]]", "a", "it can refuse b, which"},
      {"SKIP [] A :[deterministic]", "", "it can refuse a, which"},
      {"B \\ {b} :[deterministic]", "", "for ever"},
      {"a -> STOP :[has trace [T]]: <a, b>", "a", "can go on with b"},
      {"a -> (B |~| STOP) :[has trace [F]]: <a, b>", "a", "it can refuse b"},
      {"a -> (B |~| DIV) :[has trace]: <a, b>", "a", "for ever"},
      {"not A [T= STOP", "", "what follows 'not' holds"}};
  for (const auto& [assertion, trace, words] : cases) {
    const std::string path = file("A = a -> A\nB = b -> B\nassert " + assertion);
    const Outcome outcome = lunsen({"check", path, "-o", scratch.path("run.json")});
    EXPECT_EQ(outcome.status, 1) << assertion << outcome.err;
    EXPECT_THAT(outcome.out,
                testing::AllOf(testing::StartsWith(assertion + ": fails"), HasSubstr(words)));
    const auto replayed =
        answer({"simulate", path, "--replay", scratch.path("run.json")})["run"]["trace"]
            .get<Arguments>();
    EXPECT_EQ(fmt::to_string(fmt::join(replayed, ",")), trace) << assertion;
    EXPECT_EQ(lunsen({"check", path, "-o", scratch.path("report.html")}).status, 1);
  }
}

TEST_F(Csp, WeakerModelsAndRepeatedAssertionsHold) {
  const nlohmann::json result = answer({"check", file(R"(A = a -> A
    assert A [T= STOP    assert A [T= STOP    assert A [F= A \ {a}    assert A \ {a} [FD= b -> STOP
    assert A \ {a} :[deadlock free [F]]    assert SKIP :[deadlock free]    assert not A [F= STOP
    assert SKIP [] A [F= SKIP    assert a -> STOP |~| a -> STOP :[deterministic]
    assert A |~| STOP :[has trace [T]]: <a, a>    assert A |~| DIV :[has trace [F]]: <a>
    assert A :[deadlock free] :[partial order reduce])")});
  ASSERT_EQ(result["results"].size(), 12);
  for (const nlohmann::json& verdict : result["results"]) {
    EXPECT_EQ(verdict["holds"], true) << verdict["name"];
  }
}

TEST_F(Csp, WhatIsWrongOrUnsupportedIsNamedAndLocated) {
  const std::map<std::string, std::string> cases{
      {"Timed(\\ _ @ 1) { P = STOP }", "a 'Timed' section is not supported"},
      {"external deter\nMAIN = deter(STOP)", "the built-in 'deter' is not supported"},
      {"MAIN = chase(a -> normal(STOP))", "'normal' inside 'chase' is not supported"},
      {"P = diamond(STOP)\nMAIN = prioritise(P, <{a}>)", "'diamond' inside 'prioritise'"},
      {"MAIN = a -> STOP | a -> SKIP", "a choice is written '[]'"},
      {"assert STOP [T = STOP", "a refinement is written"},
      {"transparent squash", "no built-in named 'squash'"},
      {"assert STOP :[fair]", "the property 'fair'"},
      {"assert STOP :[has trace]", "a trace goes with"},
      {"assert STOP :[deadlock free [T]]", "traces alone"},
      {"{- one {- two -}", "never closed"},
      {"X = \"open", "not closed on its line"},
      {"include \"absent.csp\"", "absent.csp"},
      {"include \"p.csp\"", "comes to include itself"},
      {"module M X = 1 exports Y = 2 endmodule Z = M::X", "'X' is not exported"},
      {"module M(n) exports Y = n endmodule Z = M::Y", "has parameters"},
      {"module M(n) exports endmodule instance N = M(1, 2)", "takes 1 argument, not 2"},
      {"module M(n) exports instance N = M(n) endmodule instance O = M(1)", "made of itself"},
      {"f(x + 1) = x", "not a pattern"},
      {"f(x ^ y) = x", "only one of its parts"},
      {"MAIN = STOP [a] STOP", "two alphabets"},
      {"MAIN = STOP[[a]]", "a pair such as 'a <- b'"},
      {"channel d : Bool.Bool\nMAIN = d?x$y -> STOP", "cannot come after"},
      {"channel i : Int\nMAIN = i?x -> STOP", "every element of Int"},
      {"MAIN = c!head(<>) -> STOP", "no head"},
      {"MAIN = c!#<0..> -> STOP", "never ends"},
      {"MAIN = error(\"out of order\")", "out of order"},
      {"f(x) = x\nMAIN = f(f) == f(\\ y @ y) & STOP", "cannot be compared"},
      {"P(Q) = a -> Q\nMAIN = P(1)", "expected a process, found Int"},
      {"MAIN = [a <-> a] x : <> @ STOP", "no process to link"},
      {"MAIN = a -> MIAN", "did you mean 'MAIN'?"},
      {"MAIN = b -> STOP", "nothing named 'b'"},
      {"MAIN = a -> 1", "expected a process"},
      {"MAIN = STOP\nMAIN = SKIP", "declared twice"},
      {"P(x) = STOP\nMAIN = P", "expected a process, found (a) -> Proc"},
      {"P(x) = STOP\nMAIN = a -> P", "it needs its arguments"},
      {"MAIN = CHAOS({c})", "c is not a whole event"},
      {"MAIN = a -> c?x", "did not expect '?'"},
      {"MAIN = a -> c!2 -> STOP", "2 is not a value of field 1 of 'c'"},
      {"MAIN = c?x -> c!(1/x) -> STOP", "division by zero"},
      {"P(0) = a -> P(1)\nMAIN = P(0)", "no clause matches P(1)"},
      {"MAIN = STOP \\ {c}", "c is not a whole event"},
      {"MAIN = |~| x : {} @ STOP", "nothing to choose from"},
      {"f(x) = f(x) + 1\nMAIN = c!f(0) -> STOP", "never ends"},
      {"MAIN = 1 & STOP", "expected true or false, found 1"},
      {"MAIN = [] x : {0..4000000000} @ STOP", "can be listed"},
      {"P = STOP", "no process MAIN"},
      {"MAIN = a –> STOP", "typographic dash"},
      {"MAIN = " + repeated("(", 100'000), "nested too deeply"},
      {"MAIN = STOP" + repeated(" \\ {a}", 100'000), "nested too deeply"}};
  for (const auto& [text, message] : cases) {
    const Outcome outcome = lunsen({"explore", file("channel a channel c : {0, 1}\n" + text)});
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(message),
                                            testing::ContainsRegex("p.csp:[0-9]+:[0-9]+: error")));
  }
}

TEST_F(Csp, AnErrorThatCannotBeReachedIsNone) {
  EXPECT_EQ(lunsen({"explore", file("channel c : {0, 1}\nMAIN = (c?x -> if 1 / x == 1 then SKIP "
                                    "else STOP) [| {|c|} |] c.1 -> SKIP")})
                .status,
            0);
}

TEST_F(Csp, ALooseChannelCarriesWhatIsOffered) {
  const std::string path =
      file("channel ask, say\nMAIN = (ask!41 -> STOP) [| {|ask|} |] (ask?x -> say!x+1 -> STOP)");
  EXPECT_THAT(lunsen({"explore", path}).err, HasSubstr("[loose-channel]"));
  EXPECT_EQ(answer({"simulate", path, "--seed", "1"})["run"]["trace"].dump(),
            R"(["ask.41","say.42"])");
  EXPECT_EQ(lunsen({"track", path, "--trace", "ask.41,say.42"}).status, 0);
  EXPECT_THAT(lunsen({"compile", path}).out, HasSubstr("say_42"));
}

TEST_F(Csp, ALooseChannelHidesNoEvent) {
  EXPECT_EQ(lunsen({"check", file("channel c : {0..1}\nUnused = c -> STOP\n"
                                  "assert STOP [T= c?x -> STOP")})
                .status,
            1);
  for (const char* process : {"c?x -> STOP", "c?x -> STOP [| {|c|} |] c?y -> STOP",
                              "c?x -> STOP [| {|c|} |] (d!1 -> STOP)[[d <- c]]"}) {
    const Outcome outcome =
        lunsen({"check", file(fmt::format("channel c, d\nassert STOP [T= {}", process))});
    EXPECT_EQ(outcome.status, 2) << process;
    EXPECT_THAT(outcome.err, HasSubstr("could take any value"));
  }
  EXPECT_THAT(
      lunsen({"check", file("channel c\nassert STOP [T= c!1 -> STOP [| {|c|} |] RUN({|c|})")}).err,
      HasSubstr("cannot be listed"));
}

TEST_F(Csp, AnErrorInOneAssertionLeavesTheOthersTheirVerdicts) {
  const Outcome outcome = lunsen({"check", "--json", file(R"(channel c : {0..1}
    assert STOP [T= STOP    assert STOP [T= c!2 -> STOP    assert STOP [R= STOP
    assert STOP [T= STOP :[tau priority over]: {}    assert STOP [T= SKIP)")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("p.csp:2:45: error: there is no event c.2"),
                                          HasSubstr("'[R=' is not supported")));
  nlohmann::json holds;
  const nlohmann::json results = nlohmann::json::parse(outcome.out)["results"];
  for (const nlohmann::json& verdict : results) {
    holds.push_back(verdict["holds"]);
  }
  EXPECT_EQ(holds.dump(), "[true,null,null,null,false]");
}

TEST_F(Csp, CompressionFinishesWhatNoSearchCould) {
  // Sixty cells have 2^60 states. Each chain is a counter once its links are hidden.
  const std::string chain = R"(channel put, get
    CELL = put -> get -> CELL
    CHAIN(n) = if n == 1 then CELL else wbisim(CELL [get <-> put] CHAIN(n - 1))
    COUNT(n, most) = n < most & put -> COUNT(n + 1, most) [] n > 0 & get -> COUNT(n - 1, most)
    assert COUNT(0, 60) [FD= CHAIN(60)    assert COUNT(0, 59) [T= CHAIN(60))";
  const nlohmann::json results = answer({"check", file(chain), "--max-states", "5000"})["results"];
  EXPECT_EQ(results[0]["holds"], true);
  EXPECT_EQ(results[1]["counterexample"]["trace"].get<Arguments>(), Arguments(60, "put"));
}

constexpr const char* diners = R"(
  N = 9
  channel lift, lay : {0..N-1}.{0..N-1}
  DINER(i, f, g) = lift.i.f -> lift.i.g -> lay.i.g -> lay.i.f -> DINER(i, f, g)
  FORK(f) = lift?i:{f, (f - 1) % N}!f -> lay.i.f -> FORK(f)
  TABLE(first) = (first ||| (||| i : {1..N-1} @ DINER(i, i, (i + 1) % N)))
                 [| Events |] (||| f : {0..N-1} @ FORK(f))
  SAFE = TABLE(DINER(0, 1, 0))
  STUCK = TABLE(DINER(0, 0, 1))
)";

TEST_F(Csp, ANetworkIsReducedAndKeepsItsShortestDeadlock) {
  const auto check = [&](const std::string& assertion) {
    return lunsen({"check", file(diners + assertion), "-D", "N=20", "--max-states", "20000"}).out;
  };
  EXPECT_THAT(check("assert SAFE :[deadlock free]"),
              testing::AllOf(HasSubstr(": holds\n"), HasSubstr("partial-order reduction")));
  const std::string run = check("assert STUCK :[deadlock free]");
  EXPECT_THAT(run, testing::AllOf(HasSubstr("lift.19.19"), testing::Not(HasSubstr("lay.0.1"))));
  EXPECT_THAT(check("assert SAFE \\ {|lay|} :[divergence free]"),
              testing::EndsWith("holds\ndecided with no search\n"));
}

TEST_F(Csp, DiagramsDecideTheDeadlocksOfANetwork) {
  const auto check = [&](const std::string& assertion) {
    return lunsen({"check", file(diners + assertion), "--engine", "symbolic"});
  };
  EXPECT_THAT(check("assert SAFE :[deadlock free]").out,
              HasSubstr("all 31,056 states, with the s"));
  EXPECT_THAT(check("assert STUCK :[deadlock free]").out, HasSubstr("Now nothing can move"));
  EXPECT_THAT(check("assert SAFE ||| lift.0.0 -> lay.0.N -> STOP :[deadlock free]").err,
              HasSubstr("error"));
}

TEST_F(Csp, LargeMachinesMeetOnRareAndOnUncertainEvents) {
  const auto statusWith = [&](const char* last) {
    return lunsen({"check", file(fmt::format(R"(channel up, rare, drop
      COUNT(n) = n < 3000 & up -> COUNT(n + 1)
              [] n % 700 == 1 & rare -> (COUNT(n + 1) [] n == 701 & drop -> STOP)
              [] n == 2101 & rare -> COUNT(0) [] n == {} & up -> COUNT(0)
      assert RUN({{up, rare}}) [| Events |] COUNT(0) :[deadlock free])",
                                             last))})
        .status;
  };
  EXPECT_EQ(statusWith("3000"), 0);
  EXPECT_EQ(statusWith("2999"), 1);
}

TEST_F(Csp, ANegatedAssertionStopsAtTheRunThatItNeeds) {
  EXPECT_THAT(lunsen({"check", file("assert not a -> STOP :[deadlock free]")}).out,
              HasSubstr("holds\nstopped after"));
}

TEST_F(Csp, APartThatIsInfiniteAloneIsSearchedAmongTheOthers) {
  EXPECT_THAT(verdicts({file(R"(channel up, down
    COUNT(n) = up -> COUNT(n + 1) [] n > 0 & down -> COUNT(n - 1)
    LIMIT(n) = n < 3000 & up -> LIMIT(n + 1) [] down -> LIMIT(n - 1)
    assert COUNT(0) [| Events |] LIMIT(0) :[deadlock free])")}),
              testing::ElementsAre(testing::Pair(testing::_, true)));
}

TEST_F(Csp, AnEndlessProcessIsSeenToDiverge) {
  const std::string path = file(R"(channel up, spin
    COUNT(n) = up -> COUNT(n + 1) [] n == 2000 & spin -> DIV
    assert COUNT(0) :[divergence free])");
  const nlohmann::json result = answer({"check", path, "--max-states", "50000"})["results"][0];
  EXPECT_EQ(result["holds"], false);
  EXPECT_EQ(result["counterexample"]["trace"].size(), 2001);
}

TEST_F(Csp, LongRowsWorkAndEndlessGrowthIsInconclusive) {
  EXPECT_EQ(answer({"explore", file("MAIN = " + repeated("a -> ", 100'000) + "STOP")})["states"],
            100'002);
  EXPECT_EQ(answer({"explore",
                    file("MAIN = b -> STOP" + repeated(" [] a -> STOP", 100'000))})["transitions"],
            3);
  EXPECT_THAT(lunsen({"check", file("MAIN = a -> (MAIN ; SKIP)")}).out,
              HasSubstr("inconclusive: a process is nested"));
}

TEST_F(Csp, TheOtherCommandsWorkOnIt) {
  const std::string buffer = sample("buffer.csp");
  EXPECT_EQ(answer({"minimise", buffer, "--agent", "TWO"})["states"], 1 + 2 + 4);
  EXPECT_EQ(answer({"minimise", buffer, "--hide", "deliver"})["states"], 1);
  EXPECT_TRUE(areEquivalent(buffer, buffer, "weak", {"--agent", "EMPTY,TWO"}));
  EXPECT_EQ(lunsen({"check", buffer, "-f", "[[accept.red]]<<deliver!red>>T", "--ltl",
                    "G(accept.blue -> F deliver.blue)"})
                .status,
            0);
  EXPECT_THAT(verdicts({sample("dining.csp"), "-DN=5"}),
              testing::ElementsAre(testing::Pair("MAIN :[deadlock free]", true),
                                   testing::Pair("TABLE :[deadlock free]", false)));
  const std::string ending = file("channel c : {0..1}.Bool\nMAIN = c.1?b -> SKIP");
  EXPECT_TRUE(
      areEquivalent(ending, scratch.write("x.cwb", lunsen({"compile", ending}).out), "strong"));
  const std::string lun =
      scratch.write("p.lun", program("port c[0..1]: visible boolean; var b: boolean; c[1]?b"));
  EXPECT_TRUE(areEquivalent(lun, ending, "weak"));
  EXPECT_EQ(lunsen({"compare", ending, lun, "--refines", "failures-divergences"}).status, 0);
}

}  // namespace
}  // namespace lunsen::tests
