#include "lunsen/tests/support/program_fixture.h"

namespace lunsen::tests {
namespace {

using Control = ProgramFixture;

const std::string counter = "port n: visible 0..9; var x: 0..9; ";

TEST_F(Control, ThenNeedsNoElse) {
  expectRunAndExport(
      counter + "if x = 1 then n!1 endif; if x = 1 then n!2 elsif x = 0 then n!3 endif", "n!3");
  expectFailure(counter + "if x = 1 -> n!1 endif", "no guard");
}

TEST_F(Control, JumpsLeaveTheInnermostLoopOrTheProcedure) {
  expectRunAndExport(counter +
                         "for i in 1..3 do for j in 1..3 do if j = i then break endif; n!j endfor; "
                         "if i = 2 then continue endif; n!0 endfor",
                     "n!0 n!1 n!1 n!2 n!0");
  expectRunAndExport(counter + "repeat x := x + 1; if x = 2 then continue endif; n!x until x >= 2",
                     "n!1");
  expectRunAndExport(counter +
                         "procedure p(y: out 0..9); loop y := y + 2; "
                         "atomic if y > 4 then return endif endatomic endloop endproc; p(x); n!x",
                     "n!6");
}

TEST_F(Control, NoJumpLeavesAThread) {
  expectError("loop break par skip endloop", "'break'");
  expectError("procedure p; parfor i in 0..1 do return endfor endproc; p", "'return'");
  expectError("continue", "'continue'");
}

TEST_F(Control, AnIdleThreadCountsAsEnded) {
  expectVerdict("port p; p! par loop idle p? endloop", "deadlock-free", true);
  expectVerdict("port p; p! par loop p? endloop", "deadlock-free", false);
  expectVerdict("port p; p! par idle begin p?; p? end", "deadlock-free", false);
  expectVerdict("port p; port q; q! par idle p?", "deadlock-free", false);
}

TEST_F(Control, ALabelMayHaveAnIndex) {
  const std::string body =
      "var turn: 1..3 = 1; invariant Own = forall i in 1..2: at(cs[i]) implies turn = i; "
      "invariant One = count(cs) <= 1; invariant Never = not at(cs[2]); "
      "parfor i in 1..2 do await turn = i; cs[i]: skip; turn := i + 1 endfor";
  expectVerdict(body, "Own", true);
  expectVerdict(body, "One", true);
  expectVerdict(body, "Never", false);
}

TEST_F(Control, ARefStandsForThePlaceThatWasMeantAtTheCall) {
  expectRunAndExport(counter +
                         "var a: array[0..1] of 0..9; procedure p(y: ref 0..9); "
                         "x := 1; y := 7; n!a[0] endproc; p(a[x]); n!a[1]",
                     "n!7 n!0");
}

TEST_F(Control, ACopyThatIsAwaitedGetsAWarning) {
  const auto body = [](const std::string& mode) {
    return "var go: boolean; procedure p(b: " + mode + " boolean); await b endproc; " +
           "p(go) par go := true";
  };
  const Outcome copied = lunsen({"check", file(body("in"))});
  EXPECT_EQ(copied.status, 1);
  EXPECT_THAT(copied.err, testing::HasSubstr("polled-copy"));
  EXPECT_THAT(copied.err, testing::HasSubstr("ref"));
  const Outcome shared = lunsen({"check", file(body("ref"))});
  EXPECT_EQ(shared.status, 0);
  EXPECT_EQ(shared.err, "");
}

TEST_F(Control, EveryNewWordIsStillAName) {
  for (const std::string word :
       {"then",     "elsif",    "loop",      "endloop", "repeat",    "until",     "break",
        "continue", "return",   "idle",      "record",  "endrecord", "set",       "queue",
        "buffer",   "lossy",    "unordered", "forall",  "exists",    "count",     "sum",
        "implies",  "function", "ref",       "use",     "module",    "endmodule", "ltl",
        "prop",     "fair",     "strongly",  "min",     "size",      "head",      "self",
        "nobody",   "thread",   "any"}) {
    const auto withWord = [&](std::string text) {
      for (std::size_t at = text.find('@'); at != std::string::npos; at = text.find('@')) {
        text.replace(at, 1, word);
      }
      return counter + text;
    };
    expectRun(withWord("var @: 0..9; @ := 2; if @ = 2 -> @ := @ + 1 endif; n!@ - 1"), "n!2");
    expectRun(withWord("procedure @; n!1 endproc; @; while x < 1 do @; x := 1 endwhile"),
              "n!1 n!1");
    expectRun(withWord("type @ = 1..2; port @: @; @: @!2 par @?x; n!x"), "n!2");
  }
}

TEST_F(Control, StrictRefusesEveryAddition) {
  const std::string start = "type t = {a, b}; var x: t; ";
  for (const char* rest : {"if x = a then skip endif",
                           "loop skip endloop",
                           "repeat skip until true",
                           "idle skip",
                           "while true do break endwhile",
                           "var y, z: t; skip",
                           "var s: set of t; skip",
                           "var q: queue[1] of t; skip",
                           "var r: record f: t endrecord; skip",
                           "port p: t buffer 1; skip",
                           "function f: t = a; skip",
                           "use sync; skip",
                           "procedure p(y: ref t); skip endproc; skip",
                           "procedure p; return endproc; p",
                           "if x = a implies true -> skip endif",
                           "if forall i in t: true -> skip endif",
                           "var v: array[t] of t; var w: array[t] of t; v := w",
                           "var w: thread; skip",
                           "if {a} = {b} -> skip endif",
                           "type r = array[t] of t; port p: r; skip",
                           "type r = array[t] of t; type u = r * t; skip",
                           "type r = array[t] of t; procedure p(y: in r); skip endproc; skip"}) {
    EXPECT_NE(lunsen({"check", file(start + rest)}).status, 2) << rest;
    expectError(start + rest, "error", {"--strict"});
  }
}

TEST_F(Control, AnIndexThatALabelNeverHasGetsAWarning) {
  const auto warningsOn = [&](const std::string& condition) {
    const std::string body =
        "invariant I = " + condition + "; parfor i in 0..1 do L[i]: skip endfor";
    return lunsen({"check", file(body)}).err;
  };
  EXPECT_THAT(warningsOn("not (at(L[1]) and at(L[2]))"),
              testing::HasSubstr("never has the index 2"));
  EXPECT_EQ(warningsOn("count(L[0]) + count(L[1]) <= 2"), "");
}

}  // namespace
}  // namespace lunsen::tests
