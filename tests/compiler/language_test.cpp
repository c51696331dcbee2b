#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/program_fixture.h"

namespace lunsen::tests {
namespace {

using Language = ProgramFixture;

const std::string ports = "port n: visible -20..20; port b: visible boolean; ";

TEST_F(Language, DivisionRoundsDown) {
  expectRun(ports + "n!7 / 2; n!-7 / 2; n!7 / -2; n!-7 mod 3; n!7 mod -3",
            "n!3 n!-4 n!-4 n!2 n!-2");
}

TEST_F(Language, OperatorsBindAsDocumented) {
  expectRun(ports +
                "n!1 + 2 * 3; n!10 - 3 - 2; b!not 1 = 2 and true or false; b!true = not true; "
                "n!succ 1 * 2",
            "n!7 n!5 b!true b!false n!4");
}

TEST_F(Language, IntermediateValuesPass64Bits) {
  // 10^27 = 10^(6 * 4 + 3), and 10^6 = 1 and 10^3 = 6 modulo 7.
  expectRun(ports + "var x: 0..1000000000 = 1000000000; n!x * x * x mod 7", "n!6");
}

TEST_F(Language, AConditionalKeepsAValuePast64Bits) {
  expectRun(ports +
                "var x: -1000000000..1000000000 = -1000000000; "
                "n!(if x < 0 then x * x * x else x endif) mod 7",
            "n!1");
}

TEST_F(Language, ValuesPast128BitsGiveNoVerdict) {
  const std::string body = ports + "var x: 0..1000000000 = 1000000000; n!x * x * x * x * x mod 7";
  EXPECT_EQ(lunsen({"check", file(body)}).status, 3);
}

TEST_F(Language, DefinesOverrideConstantsAndWhatDependsOnThem) {
  const std::string body =
      ports +
      "const M = N + 1; const N = 1; const LOUD = false; for i in N..M do n!i endfor; b!LOUD";
  expectRun(body, "n!1 n!2 b!false");
  expectRun(body, "n!-3 n!-2 b!true", {"-D", "N=-3", "-DLOUD=true"});
  EXPECT_EQ(lunsen({"check", file(body), "-D", "K=1"}).status, 2);
  EXPECT_EQ(lunsen({"check", file(body), "-D", "N"}).status, 2);
}

TEST_F(Language, NumeralsKeepTheOrderOfTheirEnumeration) {
  expectRun("type down = ordered {3, 2, 1}; port b: visible boolean; b!2 <= 3; b!succ 3 = 2",
            "b!false b!true");
  expectRun(
      "type s = ordered {a, z}; type t = ordered {a, m, z}; port b: visible boolean; b!a <= z; b!a "
      "= a",
      "b!true b!true");
}

TEST_F(Language, EachUseOfANamedConstantChoosesItsType) {
  const std::string up = "type up = ordered {x, y, z};";
  const std::string down = "type down = ordered {z, y, x};";
  for (const std::string& types : {up + down, down + up}) {
    expectRun(ports + types +
                  "const C = x; const T = (1, (C, y)); var u: up = y; var d: down = y;"
                  "b!C <= u; b!C <= d; b!#1 #2 T <= u; b!#1 #2 T <= d; b!succ #2 #2 T > d; b!C = x",
              "b!true b!false b!true b!false b!true b!true");
  }
  // Only `up` has w, so C belongs to it. And the successor of x is y in both `s` and `t`.
  expectRun(
      ports + "type down = ordered {y, x}; type up = ordered {w, x, y}; const C = succ w; b!C < y",
      "b!true");
  expectRun(
      ports + "type s = ordered {x, y}; type t = ordered {x, y, z}; const C = x; b!succ C = y",
      "b!true");
}

TEST_F(Language, TuplesOfRangesMixAndNest) {
  expectRun(
      ports +
          "var t: (0..1) * (boolean * (5..6)) = (1, (true, 6)); port p: visible (0..9) * boolean;"
          "n!#2 #2 t; p!(#1 t + 8, #1 #2 t); b!t = (9, (true, 6)); p!(#1 t + 9, true)",
      "n!6 p!(9,true) b!false");
}

TEST_F(Language, ArraysAreInitialisedFlatByRowsOrWhole) {
  expectRun(
      ports +
          "type row = array[1..2] of 0..9; var flat: array[boolean, 1..2] of 0..9 = {1, 2, 3, 4};"
          "var rows: array[boolean] of row = {{5, 6}, {7, 8}}; var whole: row = 9;"
          "n!flat[true, 1]; n!rows[false, 2]; n!whole[2]",
      "n!3 n!6 n!9");
}

TEST_F(Language, EveryAddedWordIsStillAName) {
  expectRun(ports +
                "var mod: 0..9 = 7; var endfor: 0..9 = 2; var const: boolean; var at: boolean; "
                "port invariant: visible;"
                "procedure atomic; n!mod mod 4 endproc; procedure endatomic; n!endfor endproc;"
                "procedure assert(count: in boolean); b!count endproc; procedure await; invariant! "
                "endproc;"
                "atomic; endatomic; assert(const or at); await; for for in 5..5 do n!for endfor",
            "n!3 n!2 b!false invariant! n!5");
}

TEST_F(Language, AFalseConditionSparesItsAlternativeFromEvaluation) {
  expectRun(ports + "var x: 0..3; when x > 0 & n!6 / x -> skip | x = 0 & b!true -> skip endwhen",
            "b!true");
  expectVerdict(ports + "when false & b!true -> skip endwhen", "deadlock-free", false);
}

TEST_F(Language, PortsAreIndexedAndPassed) {
  expectRun(
      "port link[1..2, boolean]: visible 0..3; port done: visible;"
      "procedure relay(i: in 0..3, to: port 0..3, other: port 0..3);"
      "  to!i; if i < 2 -> relay(i + 1, other, to) else done! endif endproc;"
      "relay(0, link[1, true], link[2, false])",
      "link[1,true]!0 link[2,false]!1 link[1,true]!2 done!");
  expectRun(ports + "port p: 0..3; var a: array[0..1] of 0..3; p!3 par p?a[1]; n!a[0]; n!a[1]",
            "n!0 n!3");
}

TEST_F(Language, EachFaultStopsOnlyItsThread) {
  for (const char* fault :
       {"x := x + 4", "x := 1 / x", "x := a[x + 2]", "x := pred x", "q(x - 1)", "n!x + 21",
        "link[x + 2]!", "assert x > 0", "atomic x := x - 1 endatomic", "await 1 / x = 1"}) {
    const std::string body = ports +
                             "var x: 0..3; var a: array[0..1] of 0..3; port link[0..1]: visible;"
                             "procedure q(v: in 0..3); skip endproc; begin " +
                             fault + "; b!false end par b!true";
    expectRun(body, "b!true");
    expectVerdict(body, "fault-free", false);
    expectVerdict(body, "deadlock-free", true);
  }
}

TEST_F(Language, AnAtomicBlockKeepsWhatItDidBeforeAFault) {
  expectRun(
      ports +
          "var x: boolean; atomic x := true; assert false endatomic par begin await x; b!true end",
      "b!true");
}

TEST_F(Language, TheObserverReachesArrayElements) {
  const std::string formula =
      "<get_a!(2,false)><put_a?(2,true)>(<get_a!(2,true)>T & <get_a!(1,false)>T)";
  expectVerdict("var a: readwrite array[1..2] of boolean; skip", formula, true, {"-f", formula});
}

TEST_F(Language, AThreadIsAtALabelUntilItsCommandEnds) {
  const std::string variables = "var x: 0..3; ";
  expectVerdict(variables + "invariant I = not at(L) or x = 0; L: x := x + 1", "I", true);
  expectVerdict(variables + "invariant I = at(L) = (x < 2); L: begin x := 1; x := 2 end", "I",
                true);
  expectVerdict("invariant I = not at(L); L: skip", "I", false);
  expectVerdict("invariant I = count(L) < 3; parfor i in 1..3 do L: skip endfor", "I", false);
  expectVerdict("invariant I = count(L) <= 1; procedure q; skip endproc; L: begin q par q end", "I",
                true);
}

TEST_F(Language, ARecursiveCallLeavesItsCallersLabels) {
  for (const char* recursion : {
           "procedure q; L: begin go!; q end endproc; Outer: q",
           "procedure q; var v: boolean; L: begin go!; q end endproc; Outer: q",
           "procedure q(v: in boolean); L: begin go!; q(v) end endproc; Outer: q(true)",
           "procedure q(p: port); L: begin p!; q(p) end endproc; Outer: q(go)",
           "procedure q; L: begin go!; r end endproc; procedure r; L: q endproc; Outer: q",
       }) {
    const std::string body = std::string("port go: visible;") + recursion;
    for (const char* formula : {"G F {at(L)}", "G F {not at(L)}", "G {at(Outer)}"}) {
      expectVerdict(body, formula, true, {"--ltl", formula});
    }
  }
}

TEST_F(Language, PropertiesSeeEveryValueOfWhatTheyMention) {
  const std::string body = "var x: 0..3; invariant I = x <> 2; x := 1; x := 2; x := 3";
  expectVerdict(body, "I", false);
  const std::string formula = "<<eps>>({x * 2 = 4} & <<eps>>{x = 3})";
  expectVerdict(body, formula, true, {"-f", formula});
}

TEST_F(Language, APropertyWithNoValueNeverHolds) {
  const std::string body = "var x: 0..3; invariant I = 6 / x > 0; skip";
  expectVerdict(body, "I", false);
  EXPECT_EQ(lunsen({"check", file(body), "-f", "~{6 / x = 1}"}).status, 2);
}

TEST_F(Language, CostFollowsWhatIsReachable) {
  // Each of the two threads makes x = y = z go round all 256 values, in one step each.
  const std::string step =
      "while true do atomic x := (x + 1) mod 256; y := x; z := y endatomic endwhile";
  const std::string path =
      file("var x: 0..255; var y: 0..255; var z: 0..255; var w: 0..2000000000;" + step + " par " +
           step + " par while true do w := 0 endwhile par while w = 0 do skip endwhile");
  EXPECT_EQ(answer({"explore", path})["states"], 256);
}

TEST_F(Language, LongProgramsNeedNoDeepRecursion) {
  const std::string sequence = file("port p: visible; " + repeated("p!; ", 30'000));
  EXPECT_EQ(answer({"minimise", sequence})["states"], 30'001);
  std::string calls = "port p: visible; procedure q0; p! endproc;";
  for (int level = 1; level <= 5000; ++level) {
    calls += fmt::format("procedure q{}; q{}; skip endproc;\n", level, level - 1);
  }
  expectRun(calls + "q5000", "p!");
}

TEST_F(Language, AChainWithPortParametersIsThePipelineWrittenOut) {
  for (int length = 1; length <= 6; ++length) {
    std::string chain = readFile(sample("chain.lun"));
    for (const auto& [name, renamed] : {std::pair{"put", 0}, std::pair{"get", length}}) {
      for (std::size_t place = 0; (place = chain.find(name)) != std::string::npos;) {
        chain.replace(place, 3, fmt::format("c{}", renamed));
      }
    }
    EXPECT_TRUE(areEquivalent(scratch.write("chain.lun", chain),
                              scratch.write("pipeline.lun", pipeline(length).lunsen), "branching",
                              {fmt::format("-DN={}", length)}));
  }
}

}  // namespace
}  // namespace lunsen::tests
