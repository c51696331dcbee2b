#include <fmt/format.h>
#include <gmock/gmock.h>
#include <llvm/ADT/StringRef.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class CspReading : public testing::Test {
protected:
  Outcome check(const std::string& text) const {
    return lunsen({"check", scratch.write("p.csp", text)});
  }

  Scratch scratch;
};

TEST_F(CspReading, EveryPrintOfTheLanguageFileIsTrue) {
  const std::string path = projectFile("tests/compiler/language.csp");
  const nlohmann::json printed = answer({"check", path})["printed"];
  ASSERT_EQ(printed.size(), llvm::StringRef(readFile(path)).count("\nprint "));
  for (const nlohmann::json& line : printed) {
    EXPECT_EQ(line["value"], "true") << line["name"];
  }
  EXPECT_EQ(lunsen({"check", path}).err, "");
}

TEST_F(CspReading, ValuesArePrintedAsTheyAreWritten) {
  for (const std::string value :
       {"(1,<true>)", "{A.0,A.1}", "\"two words\"", "'é'", "{3..}", "<>"}) {
    EXPECT_THAT(check("datatype T = A.{0..1}\nprint " + value).out,
                testing::StartsWith(fmt::format("print {0}: {0}\n", value)));
  }
}

// The expected trees are those of libcspm's table of precedence.
TEST_F(CspReading, PrecedenceIsThatOfFdrWithAWarningWhereFdr2Differs) {
  const std::vector<std::array<std::string, 2>> cases{
      {"print -7 % 3", ": -1\n"},
      {"print 2 * -7 / 2", ": -6\n"},
      {"channel c : Bool\nprint c.1 == 1", ": c.true\n"},
      {"datatype T = A.Bool\nprint if A.true == A.true and 1 < 2 then 5 else 6", ": 5\n"},
      {"datatype T = A.Bool\nprint {x | x <- T, not (x == A.true)}", ": {A.false}\n"},
      {"channel p, q\nW(0) = p -> q -> W(0)\nW(1) = q -> p -> W(1)\n"
       "assert || i : {0, 1} @ [{p, q}] W(i) \\ {p} :[deadlock free]",
       ": fails"},
      {"channel p, q\nassert STOP [T= || i : {0} @ [{p}] STOP ||| q -> STOP", ": fails"}};
  for (const auto& [text, result] : cases) {
    const Outcome outcome = check(text);
    EXPECT_THAT(outcome.out, HasSubstr(result)) << text;
    EXPECT_THAT(outcome.err, HasSubstr("[precedence]")) << text;
  }
  EXPECT_EQ(check("channel c : Bool\nprint ((-7) % 3, -7 * 3, -(7 % 3), c.(1 == 1))").err, "");
}

TEST_F(CspReading, CommentsNestAndStringsHideThem) {
  EXPECT_THAT(check("{- 1 {- 2 {- 3 -} -}\nprint 0\n-- -}\nprint #\"{- -- \" -- {-\n").out,
              testing::StartsWith("print #\"{-"));
  EXPECT_THAT(check("print card({-1..1}) {- {-1..1} -}").out, HasSubstr(": 3\n"));
}

TEST_F(CspReading, MixedTypesGetALocatedWarning) {
  const std::map<std::string, std::string> cases{
      {"X = 1 == true", "1:10: warning: expected Int, found Bool"},
      {"X = {1, {}}", "expected Int, found {a}"},
      {"X = if true then <'a'> else <1>", "expected <Char>, found <Int>"},
      {"f(x) = x + 1\nX = f((1, 2))", "expected Int, found (Int, Int)"},
      {"f(x) = let g = #x within g\nX = f({})", "expected <a>, found {a}"},
      {"f(x) = <x> == x", "expected <a>, found a"},
      {"datatype S = A\ndatatype T = B\nX = member(A, T)", "expected {S}, found {T}"},
      {"datatype T = A.Bool\nchannel c : T\nP = c?A.x -> c.A!x + 1 -> P", "found Bool"},
      {"channel c : Bool.Bool\nP = c.true -> P", "expected Event, found Bool => Event"},
      {"X = (1.2) == (true.2)", "expected Int.Int, found Bool.Int"},
      {"X = {1.2, 1.2.3}", "expected Int.Int, found Int.Int.Int"},
      {"f(0.x) = x\nX = f(false.1)", "expected Int.a, found Bool.Int"},
      {"channel c : Int\nP = c?x?y -> P", "expected Event, found Event.a"},
      {"nametype T = Int.Bool\nchannel c : T\nP = c.1.2 -> P", "3:9: warning: expected Bool"},
      {"channel c : Int\nsend(x) = c.x\nP = send(true) -> P", "3:5: warning: expected Int"},
      {"channel c : Int\nchannel d : Bool\nP = STOP[[c <- d]]",
       "expected Int => Event, found Bool"},
      {"channel c : Int\nchannel d\nP = STOP [c <-> d] STOP", "expected Int => Event, found Event"},
      {"datatype T = A\nchannel c : Int\nX = {| c, A |}", "expected Event, found T"},
      {"datatype S = A\ndatatype T = B\nsubtype U = A | B", "3:17: warning: expected S, found T"},
      {"module M(n) exports datatype T = A endmodule\n"
       "instance K = M(0) instance L = M(1)\nX = K::A == L::A",
       "expected K::T, found L::T"},
      {"f :: (Int) -> Bool\nf(x) = x + 1", "2:8: warning: expected Bool, found Int"},
      {"f :: (a) -> b\nf(x) = x", "expected b, found a"},
      {"f :: (Int) -> Int\nf(x) = x\nX = f(true)", "3:7: warning: expected Int, found Bool"},
      {"X = let y :: {Int}\ny = <1> within y", "expected {Int}, found <Int>"},
      {"datatype T = A\nm :: (| T => Int |)\nm = (| 1 => 1 |)", "expected (| T => Int |)"},
      {"c :: Int => Bool => Event\nchannel c : Int.Int", "expected Int => Bool => Event"},
      {"g :: Int\nf = 1", "'g' has a type here, but no definition"},
      // Only a run shows this.
      {"f(x, y) = (x.y) == (1.2)\nprint f(true, 2)", "true.2 and 1.2 have different types"}};
  for (const auto& [text, message] : cases) {
    EXPECT_THAT(check(text).err, testing::AllOf(HasSubstr(message), HasSubstr("[mixed-types]")));
  }
}

TEST_F(CspReading, ADefinitionMayServeSeveralTypes) {
  EXPECT_EQ(check(R"(datatype T = A.Bool.Bool
    channel c : T.{0}
    twice(f, x) = f(f(x))
    send(to, value) = to!value -> STOP
    P = send(c.A, true.true.0) [] send(c.A.true.true, 0) [] twice(\ Q @ Q ; Q, SKIP)
    print (twice(tail, "abc"), twice(\ n @ n + 1, 0)))")
                .err,
            "");
  EXPECT_THAT(check("same(x, x) = true").err, HasSubstr("two parameters are named 'x'"));
}

TEST_F(CspReading, RightAnnotationsGetNoMessage) {
  EXPECT_EQ(check(R"(datatype T = A.Bool | B
    Id = {0..1}
    a = 3
    channel c : Id.T
    c :: Id => T => Event
    swap :: (Eq a, Set b) => ((a, b)) -> (b, a)
    swap((x, y)) = (y, x)
    even, odd :: (<a>) -> Bool
    even(s) = null(s) or odd(tail(s))
    odd(s) = not null(s) and even(<1 | _ <- tail(s)>)
    add :: (Int) -> (Int) -> Int.Bool
    add(x)(y) = (x + y).true
    keep :: (a) -> () -> a
    keep(x) = let
        kept :: () -> a
        kept() = x
      within kept
    any :: (a =>* Event) -> {Event}
    any(d) = {| d |}
    either(x, y) = if true then A.x else B.y
    print (swap((1, B)), even("ab"), add(1)(2), keep(B)(), keep(1)(), any(c.0)))")
                .err,
            "");
}

TEST_F(CspReading, AnIncludedFileIsReadBesideItsIncluder) {
  std::filesystem::create_directory(scratch.path("parts"));
  scratch.write("parts/outer.csp", "include \"inner.csp\"\nP = a -> Q");
  scratch.write("parts/inner.csp", "channel a\nQ = STOP");
  EXPECT_THAT(check("include \"parts/outer.csp\"\nassert P :[deadlock free]").out,
              HasSubstr("outer.csp:2"));
  scratch.write("parts/inner.csp", "channel a\nQ = Stop");
  EXPECT_THAT(check("include \"parts/outer.csp\"").err,
              testing::AllOf(HasSubstr("inner.csp:2:5: error"), HasSubstr("included at")));
}

TEST_F(CspReading, WordsThatWereFreeStayFree) {
  EXPECT_EQ(check("MAIN = head -> loop -> exports -> error -> MAIN").status, 0);
  EXPECT_THAT(check("f\n(x, y) = x\nRUN = 2\nprint f\n(RUN, 0)").out, HasSubstr(": 2\n"));
}

}  // namespace
}  // namespace lunsen::tests
