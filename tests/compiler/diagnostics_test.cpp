#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

Outcome compile(const std::string& text, Arguments more = {}) {
  const Scratch scratch;
  more.insert(more.begin(), {"compile", scratch.write("p.lun", text)});
  return lunsen(more);
}

/// Each body, inside a program, must give just one error, with this text.
void expectErrors(const Cases& cases, const Arguments& more = {}) {
  for (const auto& [body, message] : cases) {
    const Outcome outcome = compile(program(body), more);
    EXPECT_EQ(outcome.status, 2) << body.substr(0, 200);
    EXPECT_THAT(outcome.err, HasSubstr(message));
    EXPECT_EQ(outcome.err.find(": error: "), outcome.err.rfind(": error: ")) << outcome.err;
    EXPECT_EQ(outcome.out, "");
  }
}

TEST(Errors, ShowTheLineACaretAndASuggestion) {
  EXPECT_THAT(compile("program P; var ready: boolean;\n  τ; raedy := true endprog;").err,
              testing::EndsWith("p.lun:2:6: error: there is no variable or constant named 'raedy'\n"
                                "    τ; raedy := true endprog;\n"
                                "       ^~~~~\n"
                                "  hint: did you mean 'ready'?\n"));
}

TEST(Errors, OfSyntaxSayWhatWasMeant) {
  expectErrors({
      {"var x: boolean x := true", "expected ';' before 'x'"},
      {"var x: boolean; x = true", "expected ':=', found '='"},
      {"WHILE true do skip endwhile", "expected 'while', found 'WHILE'"},
      {"while true do skip", "expected 'endwhile' before 'endprog'"},
      {"if true do skip endif", "expected 'then', found 'do'"},
      {"if true -> skip end", "expected 'endif', found 'end'"},
      {"var x: boolean; x := (true and )", "expected a value, found ')'"},
      {"procedure q(a: boolean); skip endproc; skip",
       "expected 'in', 'inout', 'out', 'port' or 'ref'"},
      {"var x: 0..3; x := 2 – 1", "this is a typographic dash"},
      {"skip; \x01 skip", "a control character (code 1)"},
  });
}

TEST(Errors, ComeSeveralInOneRun) {
  const std::string syntax =
      compile("program P;\nvar x: boolean\nvar y: boolean;\nx = y;\ny := ;\nskip endprog;").err;
  const std::string types =
      compile("program P;\nvar x: colour;\nvar y: boolean;\ny := 1;\nz := y\nendprog;").err;
  for (const char* line : {"p.lun:2:", "p.lun:4:", "p.lun:5:"}) {
    EXPECT_THAT(syntax, HasSubstr(line));
    EXPECT_THAT(types, HasSubstr(line));
  }
}

TEST(Errors, InDeclarations) {
  expectErrors({
      {"var x: boolean; var x: boolean; skip", "'x' is declared twice"},
      {"type t = {a, a}; skip", "'a' is in this type twice"},
      {"type t = {a}; var a: t; skip", "'a' is declared twice"},
      {"const A = B; const B = A; skip", "is defined in terms of itself"},
      {"const N = 0; type t = 1..N; skip", "the range 1..0 is empty"},
      {"var x: 0..3; var y: 0..x; skip", "a constant is needed here, but 'x' is a variable"},
      {"var x: 0..3 = 4; skip", "this value is outside 0..3"},
      {"const N = 1 / 0; skip", "this constant has no value"},
      {"var x: boolean = {true}; skip", "expected a boolean, found a list"},
      {"var m: array[boolean, boolean] of boolean = {{true, true}}; skip",
       "has 1 row, but the array needs 2"},
      {"var v: read boolean; port get_v: visible boolean; skip", "already the observer's port"},
      {"procedure q; invariant I = true; skip endproc; q", "cannot be declared in a procedure"},
      {"invariant I = at(critcal); critical: skip", "did you mean 'critical'?"},
  });
}

TEST(Errors, InExpressionsAndCommands) {
  expectErrors({
      {"type a = {x, y}; type b = {x, y}; var u: a; var v: b; u := v",
       "expected a value of type a, found a value of type b"},
      {"type u = ordered {1, 2}; type d = ordered {2, 1}; var b: boolean; b := 1 <= 2",
       "their orders differ"},
      {"type n = ordered {1, 2}; var x: n; var y: 0..3; y := x + 1",
       "an enumeration has no arithmetic"},
      {"var b: boolean; b := b <= true", "needs an ordered type"},
      {"var t: boolean * boolean; var b: boolean; b := #3 t", "has no part 3"},
      {"var a: array[boolean] of boolean; a[true, true] := true", "'a' has 1 dimension, not 2"},
      {"var b: boolean; b!true", "'b' is a variable or constant, but a port is needed here"},
      {"port p; p!true", "carries no value"},
      {"port p: boolean; p?", "which is missing here"},
      {"for i in 0..3 do i := 1 endfor", "counts a loop, and cannot be changed"},
      {"port p; atomic p! endatomic", "'atomic' cannot hold communication"},
      {"atomic skip par skip endatomic", "'atomic' cannot hold 'par'"},
      {"port p; atomic when p? -> skip endwhen endatomic", "'atomic' cannot hold communication"},
      {"port p; procedure q; p! endproc; procedure r; q endproc; atomic r endatomic",
       "this call of 'r', which leads to communication on line 1"},
      {"procedure q; atomic q endatomic endproc; q", "must be the last thing the caller does"},
      {"port p; either p! else skip endeither", "'else' cannot stand beside 'p!'"},
      {"port p; either either L: p? endeither; skip else skip endeither",
       "cannot stand beside 'p?'"},
      {"choose i in 0..3 do i := 1 endchoose", "is a chosen value, and cannot be changed"},
      {"choose i in 0..3, i in 0..3 do skip endchoose", "twice"},
      {"var x: 0..3; choose i in 0..3 do skip else x := i endchoose", "'i'"},
      {"choose i in array[0..99] of boolean do skip endchoose", "can run over at most"},
      {"var b: boolean; here: b := at(here)", "only in an invariant or a formula"},
      {"procedure q(a: in boolean); skip endproc; q", "'q' takes 1 argument, not 0"},
      {"port p: 0..2; procedure q(a: port 0..3); skip endproc; q(p)",
       "expected a port that carries 0..3"},
      {"procedure q; while true do q endwhile endproc; q",
       "must be the last thing the caller does"},
  });
}

TEST(Errors, AConstantTakesNoOrderByChance) {
  const std::string up = "type up = ordered {a, b, c};";
  const std::string down = "type down = ordered {c, b, a};";
  for (const std::string& types : {up + down, down + up}) {
    for (const char* body : {
             "const C = a; assert C <= b",
             "const C = a; assert b > C",
             "const C = a; const D = C; const E = b; assert D <= E",
             "const C = b; assert succ C = c",
             "const C = b; const D = pred C; skip",
             "const C = a; const B = C < b; skip",
             "const T = (a, true); assert #1 T <= b",
             "const T = (b, (true, a)); const U = #2 T; assert #2 U <= #1 T",
             "const T = (a, 1); assert T = (pred b, 1)",
             "const C = if true -> a else c endif; assert C <= b",
             "assert #1 #1 ((a, 1), 2) <= b",
             "var v: boolean; assert #1 if v -> (a, 1) else (c, 1) endif <= b",
         }) {
      expectErrors({{types + body, "their orders differ"}});
    }
    expectErrors({{types + "const C = true; assert C <= b", "their orders differ"}}, {"-DC=a"});
    const Scratch scratch;
    const std::string system = "system S;" + types +
                               "const C = a; machine M; state A: C <= b & skip after 1 -> A;"
                               "endmachine; endsys;";
    EXPECT_THAT(lunsen({"check", scratch.write("s.crsm", system)}).err,
                HasSubstr("their orders differ"));
  }
}

TEST(Errors, ARecursionMakesNoPortsWithoutEnd) {
  const std::string message = "is recursive, so it cannot pass on the local port 'own'";
  expectErrors({
      {"port p; procedure q(c: port); port own; q(own) endproc; q(p)", message},
      {"port p; procedure q(c: port); port own[0..1]; q(own[1]) endproc; q(p)", message},
      {"port p; procedure q(c: port); port own; r(own) endproc;"
       "procedure r(d: port); q(d) endproc; q(p)",
       message},
      {"port p; procedure q(c: port); procedure inner; port own; r(own) endproc; inner endproc;"
       "procedure r(d: port); q(d) endproc; q(p)",
       message},
  });
  for (const char* body :
       {"port p; procedure q(c: port); port own; r(own) endproc;"
        "procedure r(d: port); q(p) endproc; q(p)",
        "procedure outer; port own; procedure q(c: port); q(own) endproc; q(own) endproc; outer",
        "procedure unused(c: port); port own; unused(own) endproc; skip"}) {
    EXPECT_EQ(compile(program(body)).status, 0) << body;
  }
}

TEST(Errors, PastTheLimits) {
  std::string doubling = "procedure q0; skip endproc;";
  std::string waiting;
  for (int level = 1; level <= 2000; ++level) {
    doubling +=
        level <= 40 ? fmt::format("procedure q{0}; q{1}; q{1} endproc;", level, level - 1) : "";
    waiting += fmt::format("const C{} = C{};", level, level + 1);
  }
  expectErrors({
      {"var b: boolean; b := " + repeated("(", 100'000) + "b" + repeated(")", 100'000),
       "nested too deeply"},
      {repeated("begin ", 20'000) + "skip" + repeated(" end", 20'000), "nested too deeply"},
      {"var x: 0..1; x := 0" + repeated(" * x", 5000), "this expression is too long"},
      {"type t = 0..4000000000; skip", "a type may have at most 2,147,483,648 values"},
      {"var a: array[0..99999] of boolean; skip", "an array may have at most 65,536 elements"},
      {"const N = 99999999999999999999; skip", "does not fit in 64 bits"},
      {"parfor i in 0..99999 do skip endfor", "at most 4,096 threads"},
      {doubling + "q40", "the program needs more than"},
      {waiting + "const C2001 = 1; skip", "too many definitions wait for later ones"},
  });
}

TEST(Strict, RefusesWhatThePaperLacks) {
  const Cases cases{
      {"const N = 1; skip", "'const'"},
      {"type t = 0..1; skip", "a range"},
      {"var x: {a, b}; skip", "a type written in place"},
      {"skip;", "a ';' with no command after it"},
      {"await true", "'await'"},
      {"var b: boolean; b := b <> b", "'<>'"},
      {"type t = {a}; var t: t; skip", "declared twice"},
      {"type t = {a}; procedure q; var t: t; skip endproc; q", "both a type and a variable"},
      {"type t = {a}; var x: (t); skip", "brackets around a type"},
      {"type t = {a}; type m = array[t, t] of t; var x: m = {{a}}; skip", "braces around a row"},
      {"procedure q(); skip endproc; q", "empty brackets"},
      {"procedure q; skip endproc; q()", "empty brackets"},
      {"procedure a; skip endproc; procedure b; a; skip endproc; b", "is to a sibling"},
      {"procedure a; skip endproc; procedure b; procedure c; a endproc; c endproc; b",
       "only to a child, a sibling"},
  };
  expectErrors(cases, {"--strict"});
  for (const auto& [body, message] : cases) {
    EXPECT_EQ(compile(program(body)).status, 0) << body;
  }
  EXPECT_EQ(lunsen({"compile", sample("peterson.lun"), "--strict"}).status, 0);
}

TEST(Strict, TakesNumeralsOnlyAsConstantsOfEnumerations) {
  const std::string types =
      "type s = {1, 2}; type t = ordered {3, 4}; type p = s * t; var x: p; var b: boolean; b := ";
  for (const char* condition :
       {"succ 2 = 3", "succ 1 = 2", "1 <= 2", "pred 5 = 4", "7 = 7", "1 = 3", "#1 (true, 9)",
        "(1, 8) = (1, 8)", "if b -> 1 else 4 endif = 1"}) {
    EXPECT_THAT(compile(program(types + condition), {"--strict"}).err, HasSubstr("as a number"));
    EXPECT_EQ(compile(program(types + condition)).status, 0) << condition;
  }
  for (const char* condition : {"1 = 2", "succ 3 = 4", "3 <= 4", "#2 x <= 4", "x = (1, 3)"}) {
    EXPECT_EQ(compile(program(types + condition), {"--strict"}).status, 0) << condition;
  }
}

TEST(Warnings, HaveNamesAndCanBeSwitchedOff) {
  const Cases cases{
      {"var x: boolean; skip", "unused-variable"},
      {"port p; p!", "unmatched-port"},
      {"port p; procedure q(a: port); a? endproc; q(p)", "unmatched-port"},
      {"var x: 0..2; if x = 0 -> skip | x = 1 -> skip endif", "if-can-fault"},
      {"var x: boolean; x := if x -> false endif", "if-can-fault"},
      {"var x: boolean; if x -> skip | not x -> skip endif par x := true", "if-can-fault"},
      {"while true do skip endwhile; skip", "unreachable-code"},
      {"procedure q; q endproc; skip par q; skip", "unreachable-code"},
      {"procedure q; port p: visible; p! par p? endproc; q", "local-visible"},
  };
  for (const auto& [body, name] : cases) {
    const Outcome outcome = compile(program(body));
    EXPECT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.err,
                testing::ContainsRegex("p.lun:1:[0-9]+: warning: .*\\[" + name + "\\]"));
    EXPECT_EQ(compile(program(body), {"--no-warn", name}).err, "") << body;
  }
}

TEST(Warnings, SpareWhatIsSound) {
  for (const char* body :
       {"var x: 0..2; if x = 0 -> skip | x > 0 -> skip endif",
        "var x: boolean; atomic if x -> skip | not x -> skip endif endatomic par x := true",
        "var x: boolean; procedure q; if x -> q else skip endif endproc; q; skip",
        "var x: read boolean; port p: visible; p!"}) {
    EXPECT_EQ(compile(program(body)).err, "") << body;
  }
}

}  // namespace
}  // namespace lunsen::tests
