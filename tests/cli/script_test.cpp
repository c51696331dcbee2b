#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

// What is printed is what version 7.0beta of the Workbench prints, where that is known.

namespace lunsen::tests {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;

class Script : public testing::Test {
protected:
  static std::string run(const std::string& commands) {
    const Outcome outcome = lunsen({"script"}, commands);
    EXPECT_EQ(outcome.err, "");
    EXPECT_EQ(outcome.status, 0);
    return outcome.out;
  }

  static void expectTruths(const std::string& definitions,
                           const std::map<std::string, bool>& queries) {
    for (const auto& [query, truth] : queries) {
      EXPECT_EQ(run(fmt::format("{}{};", definitions, query)), truth ? "true\n" : "false\n")
          << query;
    }
  }

  Scratch scratch;
};

TEST_F(Script, CountsTermsAsTheWorkbenchDoes) {
  EXPECT_EQ(run("agent P = a.P; agent Q = b.Q; agent R = P|Q; size R; size(P|Q); size a.0|a.0; "
                "min(M, R); size M;"),
            "R has 2 states.\nP | Q has 1 states.\na.0 | a.0 has 4 states.\nM has 1 states.\nM has "
            "1 states.\n");
}

TEST_F(Script, DescribesOneAgent) {
  const std::string agent = "set L = {c}; agent B = 'b.0; agent A = a.B + tau.(c.0 + 'a.0)\\L;";
  EXPECT_EQ(run(agent + "sort A; init A; stable A; stable B; sort B[d/b];"),
            "{a,'a,'b}\n{a}\nfalse\ntrue\n{'d}\n");
  EXPECT_EQ(run(agent + "tr A; transitions 0;"),
            "--- tau ---> (c.0 + 'a.0)\\L\n--- a ---> B\nNo transitions.\n");
  EXPECT_EQ(run(agent + "states B; derivatives(a, A); dr('a, A);"),
            "1: B\n2: 0\n1: B\nNo such agents.\n");
  EXPECT_EQ(run(agent + "vs(2, A); vs(3, A); obs(1, tau.a.tau.B);"),
            "=== a 'b ===>\nNo such agents.\n=== a ===> tau.B\n=== a ===> B\n");
}

TEST_F(Script, ListsAsDeadlocksAllStatesThatStaySilent) {
  EXPECT_EQ(
      run("agent D = tau.D; fd a.tau.D; deadlocksobs a.tau.0; agent A = a.A; deadlocks A;"),
      "--- a ---> tau.D\n--- a tau ---> D\n=== a ===> tau.0\n=== a ===> 0\nNo such agents.\n");
}

TEST_F(Script, TellsTheRelationsApart) {
  expectTruths("agent D = tau.D; agent Late = a.(b.0 + c.0); agent Early = a.b.0 + a.c.0;",
               {{"strongeq(tau.a.0, a.0)", false},
                {"eq(tau.a.0, a.0)", true},
                {"cong(tau.a.0, a.0)", false},
                {"cong(a.tau.0, a.0)", true},
                {"branchingeq(tau.a.0, a.0)", true},
                {"eq(D, 0)", true},
                {"strongeq(@, 0)", true},
                {"diveq(D, 0)", false},
                {"diveq(@, D)", true},
                {"mayeq(Late, Early)", true},
                {"maypre(a.0, Late)", true},
                {"maypre(Late, a.0)", false},
                {"mustpre(Early, Late)", true},
                {"mustpre(Late, Early)", false},
                {"mustpre(D, Late)", true},
                {"mustpre(a.0, a.@)", false},
                {"musteq(tau.a.0, a.0)", true},
                {"testpre(Early, Late)", true},
                {"testeq(Early, Late)", false},
                {"testpre(@ + d.0, Late)", false},
                {"pre(a.@, tau.Late)", true},
                {"pre(Late, a.@)", false},
                {"pre(a.0, a.0 + b.0)", false},
                {"strongpre(@ + a.0, a.0 + b.0)", true},
                {"strongpre(a.@, tau.Late)", false},
                {"strongpre(a.(@ + b.0), a.(@ + b.0) + a.0)", true},
                {"strongpre(tau.(@ + b.0), tau.b.0 + tau.0)", true},
                {"strongpre(a.(@ + b.0), a.b.0 + c.0)", false},
                {"strongpre(a.0, a.0 + a.@)", false},
                {"strongpre(a.(D + b.0), a.(D + b.0) + a.0)", false},
                {"pre(@, a.@)", true},
                {"cp(Late, [a](<b,d>T & <c>T))", true},
                {"checkprop(@, [-]F)", true}});
}

TEST_F(Script, ExplainsDifferences) {
  EXPECT_EQ(
      run("dfstrong(a.b.0, a.0); dfweak(0, tau.a.0); dfweak(a.0, tau.a.0); dftrace(a.0, tau.a.0);"),
      "<a><b>T\n[[a]]F\nThe two agents are indistinguishable\ntrue\n");
  EXPECT_EQ(run("dftrace(a.0, a.'b.0);"),
            "false\nThe agent a.'b.0\nhas the trace\na,'b\nand the agent a.0 does not.\n");
}

TEST_F(Script, SubstitutesParametersInOneBody) {
  const std::string definitions =
      "agent Cell(i, o) = i.'o.Cell(i, o); agent Then(x, P) = x.P; agent Hide(P, S) = P\\S;"
      "set Mid = {m}; agent Other = x.0; agent Uses(x) = x.Other; agent Catch(x) = (x.0)\\a;"
      "agent Two = a.One; agent One = a.'b.One + 'b.Two;";
  expectTruths(definitions, {{"eq(Hide(Cell(a, m) | Cell(m, b), Mid), Two)", true},
                             {"strongeq(Hide(a.0 + b.0, {a}), b.0)", true},
                             {"strongeq(Cell('a, tau), Cell('a, 'tau))", true},
                             {"cp(Cell(a, 'b), <a><b>T)", true},
                             {"strongeq(Then(a, Then(b, 0) + c.0), a.(b.0 + c.0))", true},
                             {"strongeq(Uses(a), a.x.0)", true},
                             {"strongeq(Catch(a), 0)", true},
                             {"strongeq((a,b).c.0, a.b.c.0 + b.a.c.0)", true}});
  EXPECT_EQ(run(definitions + "tr Cell(a, b);"), "--- a ---> 'b.Cell(a,b)\n");
}

TEST_F(Script, SubstitutesParametersInNamedSetsAndRelabellings) {
  const std::string definitions =
      "set H = {'x}; relabel R = [c/x, x/d]; agent Hide(x) = (x.0 | b.0)\\H;"
      "agent Rename(x) = (x.d.0)[R]; agent By(P, S) = P\\S; agent Pass(x) = By(x.0, H);";
  expectTruths(definitions, {{"strongeq(Hide(c), b.0)", true},
                             {"strongeq(Hide(b), 0)", true},
                             {"strongeq(Rename(b), c.b.0)", true},
                             {"strongeq(Rename('b), c.'b.0)", true},
                             {"strongeq(Pass(a), a.0)", true}});
  EXPECT_EQ(run(definitions + "tr Hide(c);"), "--- b ---> (c.0 | 0)\\{c}\n");
}

TEST_F(Script, TakesACoNameForAFormalAndABracketedPrefix) {
  expectTruths("agent P('x) = 'x.x.0;", {{"strongeq(P(a), a.'a.0)", true},
                                         {"strongeq(P('a), 'a.a.0)", true},
                                         {"strongeq(P(tau), tau.tau.0)", true},
                                         {"strongeq((a).('b).(tau).0, a.'b.tau.0)", true}});
}

TEST_F(Script, ReadsCommandsOverLinesAndSeveralOnOne) {
  EXPECT_EQ(run("agent A = a.\\\n  (b.0 | 'b.0)\\\n {b}; * no; comment\n\nsize\n * here\n A; echo "
                "\"a; b * c\";\nagent A = 0; size A; quit; size A;"),
            "A has 3 states.\na; b * c\nA has 1 states.\n");
}

TEST_F(Script, GoesOnAfterAnErrorAndSaysWhere) {
  const Outcome outcome = lunsen({"script"},
                                 "agent A = a.;\ngame A;\nagent U = U;\n\n  size U;\neq(0);\nsize "
                                 "3.0;\nagent P(x) = 0; size P;\nsize 0;\nsize 0");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out, "0 has 1 states.\n");
  EXPECT_THAT(outcome.err,
              AllOf(HasSubstr("<stdin>:1:13: error: expected '(', an action or an agent"),
                    HasSubstr("<stdin>:2:1: error: the command 'game' is unsupported"),
                    HasSubstr("<stdin>:3:7: error: unguarded recursion"),
                    HasSubstr("<stdin>:6:1: error: 'eq' takes 2 arguments"),
                    HasSubstr("timed operators"), HasSubstr("'P' takes 1 argument, not 0"),
                    HasSubstr("<stdin>:10:7: error: expected ';'")));
}

TEST_F(Script, StopsAnInfiniteAgentAndNamesWhatGrows) {
  const std::string definitions =
      "agent Bag = put.Add; agent Add = 'get.0 | Bag; agent Count(P) = up.Count(down.P) + P;";
  const Outcome outcome = lunsen({"script", "--max-states=2000"},
                                 definitions + "size Bag; size Count(0); vs(2, Count(0));");
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("the recursion Bag -> Add -> Bag grows through '|'"),
                                 HasSubstr("the recursion of Count grows")));
  EXPECT_EQ(outcome.out, "=== up up ===>\n=== up down ===>\n");
  EXPECT_EQ(lunsen({"explore", scratch.write("a.cwb", "agent A = a.(A | c.0)\\b;")}).status, 3);
}

TEST_F(Script, SavesPrintsClearsAndReadsFiles) {
  const std::string saved = scratch.path("saved.cwb");
  EXPECT_EQ(run("agent A = a.0; set A = {a}; prop P = T; relabel R = [b/a]; set A; save \"" +
                saved + "\"; clear; print;"),
            "set A = {a}\n");
  const std::string outer = scratch.write("outer.cwb", "input saved.cwb;\nagent B = A[R];\n");
  EXPECT_EQ(lunsen({"script", outer, "-"}, "print;").out,
            "agent A = a.0\nprop P = T\nrelabel R = [b/a]\nset A = {a}\nagent B = A[R]\n");
  EXPECT_EQ(answer({"explore", outer})["states"], 2);
  const std::string circle =
      scratch.write("circle.cwb", "input \"circle.cwb\"; input \"circle.cwb\";");
  EXPECT_THAT(lunsen({"script", circle}).err, HasSubstr("in a circle"));
  EXPECT_THAT(lunsen({"check", circle}).err, HasSubstr("in a circle"));
}

TEST_F(Script, LoadsProgramsAsAgentsThatKeepApart) {
  const std::string load =
      fmt::format(R"(input "{}"; input "{}"; input "{}";)", sample("peterson.lun"),
                  sample("hyman.lun"), sample("mutex.mu"));
  EXPECT_EQ(
      run(load + "min(M, Peterson); cp(Peterson, Mutex); cp(Hyman, Mutex); cp(M, <<'req_1>>T);"),
      "M has 29 states.\ntrue\nfalse\ntrue\n");
}

TEST_F(Script, SimulatesUntilItIsQuit) {
  const std::string out = run("sim a.b.0 + c.0; 1; history; return 0; random 5; quit; size 0;");
  EXPECT_THAT(out, testing::StartsWith("Simulated agent: a.b.0 + c.0\nTransitions:\n  1: --- a "
                                       "---> b.0\n  2: --- c ---> 0\n--- a --->\n"));
  EXPECT_THAT(out, AllOf(HasSubstr("0: a.b.0 + c.0\n1: --- a ---> b.0\n"),
                         testing::EndsWith("** Deadlocked. **\n0 has 1 states.\n")));
  EXPECT_EQ(run("help cong;"), "cong(A,B);  observation congruence\n");
}

TEST_F(Script, HasLineEditingAndHistoryOnATerminal) {
  // Ctrl-P recalls the last line, and Ctrl-A goes to its start.
  const Outcome outcome = scratch.shell(
      R"((sleep 1; printf 'size a.0;\n'; sleep 0.3; printf '\020\001echo \n'; sleep 0.3; printf 'quit;\n') | TERM=xterm script -qec 'lunsen script' /dev/null)");
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("Command: "), HasSubstr("a.0 has 2 states."),
                                 HasSubstr("\nsize a.0\r")));
}

TEST_F(Script, CaalFilesWorkWithTheirOwnSpellings) {
  const std::string model = scratch.write(
      "m.ccs",
      "Cell-0 = in?.Cell-1';\nCell-1' = tau.'out-1.Cell-0;\nset L = {x};\nSys = Cell-0 \\ L;\n"
      "Empty max= ['out-1]ff and [in?]Full;\nFull max= [[in?]]ff and <<'out-1>>Empty;");
  EXPECT_THAT(verdicts({model}), testing::IsSupersetOf(Verdicts{{"Empty", true}, {"Full", false}}));
  const std::map<std::string, bool> formulas{{"ff and tt or tt", true},
                                             {"<<tau>><in?>tt;", true},
                                             {"X min= <'out-1>tt or <->X", true},
                                             {"[in?]X; X Max= <tau>X;", false},
                                             {"X max= Y and [-]X; Y min= Empty or <->Y;", true}};
  for (const auto& [formula, truth] : formulas) {
    EXPECT_EQ(verdicts({model, "-f", formula}).at(formula), truth) << formula;
  }
  EXPECT_THAT(lunsen({"check", model, "-f", "X max= Y; Y min= <->X or Y;"}).err,
              HasSubstr("through both 'min=' and 'max='"));
}

TEST_F(Script, EpsIsAnActionOnlyToCaal) {
  const std::string model =
      scratch.write("m.ccs", "B = 0; C = tau.0 + a.0; D = a.0; A = tau.eps.0;");
  EXPECT_EQ(answer({"explore", model})["states"], 3);
  const std::map<std::string, bool> formulas{{"<tau><eps>tt", true},
                                             {"<eps>tt", false},
                                             {"<<eps>>[-]ff", true},
                                             {"<<eps>><tau>tt", false}};
  for (const auto& [formula, truth] : formulas) {
    EXPECT_EQ(verdicts({model, "-f", formula}).at(formula), truth) << formula;
  }
  EXPECT_TRUE(verdicts({model, scratch.write("p.mu", "prop P = <<eps>><tau>T;")}).at("P"));
  EXPECT_TRUE(verdicts({sample("vending.ccs"), "-f", "<<eps>>tt"}).at("<<eps>>tt"));
  EXPECT_EQ(lunsen({"script", model, "-"}, "dr(eps, eps.B); cl(eps, A);").out, "1: B\n1: 0\n");
  EXPECT_EQ(lunsen({"explore", scratch.write("m.cwb", "A = eps.0;")}).status, 2);
  // Only an empty weak step tells these apart, and here it cannot be written `eps`.
  for (const auto& [left, right] : {std::pair("C", "D"), std::pair("D", "C")}) {
    const std::string formula =
        answer({"compare", model, model, "--agent", fmt::format("{},{}", left, right)})["formula"];
    EXPECT_TRUE(verdicts({model, "--agent", left, "-f", formula}).at(formula));
    EXPECT_FALSE(verdicts({model, "--agent", right, "-f", formula}).at(formula));
  }
}

TEST_F(Script, WarnsOfASecondDefinitionInAFileOfCaals) {
  const std::string text = "A = a.0;\nset A = {a};\nA = 0;\nset A = {b};\n";
  const std::string model = scratch.write("m.ccs", text);
  for (const char* command : {"explore", "script"}) {
    EXPECT_THAT(lunsen({command, model}).err,
                AllOf(HasSubstr("3:1: warning: this replaces the definition of 'A' on line 1"),
                      HasSubstr("4:5: warning: this replaces the definition of 'A' on line 2")));
    EXPECT_EQ(lunsen({command, scratch.write("m.cwb", text)}).err, "");
  }
  EXPECT_EQ(answer({"explore", model})["states"], 1);
  EXPECT_EQ(lunsen({"script", sample("vending.ccs"), sample("vending.ccs")}).err, "");
}

TEST_F(Script, NamesTheToolsWhoseFilesItCannotRead) {
  const std::map<std::string, std::string> tools{
      {"A := a?.b!.A\nA\n", "1:1: error: this is pseuCo's"},
      {"// x = 1; y\n(* and\nif so *)\nCell[n] := when (n == 0) put?x.Cell[x]\nCell[0]", "pseuCo"},
      {"range R := 0..3\n", "pseuCo"},
      {"(a!.0 | a?.0) \\ {a}", "pseuCo"},
      {"* A buffer\nproc Buf = in.'out.Buf\n", "2:1: error: this is the notation of CWB-NC"},
      {"set L = {a,\n b}\nproc A =\n (a.nil | t.nil)\\L\n", "CWB-NC"},
      {"A = a?.0;\nB = b.;\nC := 0;", "2:7: error: expected"}};
  for (const auto& [text, message] : tools) {
    const std::string file = scratch.write("m.ccs", text);
    for (const Outcome& outcome : {lunsen({"check", file}), lunsen({"script", file})}) {
      EXPECT_EQ(outcome.status, 2);
      EXPECT_THAT(outcome.err, HasSubstr(message));
    }
  }
}

class Compare : public Script {
protected:
  json compare(const std::string& left, const std::string& right, const Arguments& relation) {
    return answer({"compare", scratch.write("l.cwb", left + ";"),
                   scratch.write("r.cwb", right + ";"), relation[0], relation[1]});
  }
};

TEST_F(Compare, PutsTheImplementationOnTheLeft) {
  const std::string late = "A = a.(b.0 + c.0)";
  const std::string early = "A = a.b.0 + a.c.0";
  for (const char* preorder : {"failures", "failures-divergences", "must"}) {
    EXPECT_EQ(compare(late, early, {"--refines", preorder})["holds"], true);
    const json no = compare(early, late, {"--refines", preorder});
    EXPECT_EQ(no["trace"], json({"a"}));
    EXPECT_THAT(no["refusal"], testing::AnyOf(json({"b"}), json({"c"})));
  }
  for (const char* preorder : {"simulation", "weak-simulation", "trace", "weak-trace", "may"}) {
    EXPECT_EQ(compare("A = a.0", late, {"--refines", preorder})["holds"], true);
    EXPECT_EQ(compare(late, "A = a.0", {"--refines", preorder})["holds"], false);
  }
  EXPECT_EQ(compare("A = a.@", "A = a.0", {"--refines", "must"})["diverges"], true);
  EXPECT_EQ(compare("A = a.@", "A = a.0", {"--equiv", "dpbranching"})["holds"], false);
}

TEST_F(Compare, TakesAnAgentForEachSide) {
  const std::string file = sample("vending.ccs");
  const auto refines = [&](const std::string& agents) {
    return answer({"compare", file, file, "--agent", agents, "--refines", "simulation"})["holds"];
  };
  EXPECT_EQ(refines("Moody,Machine"), true);
  EXPECT_EQ(refines("Machine,Moody"), false);
}

TEST_F(Compare, FindsAShortTraceInAnInfiniteAgent) {
  EXPECT_EQ(
      compare("Bag = put.(get.0 | Bag)", "One = put.get.One", {"--refines", "trace"})["trace"],
      json({"put", "put"}));
}

TEST_F(Compare, GivesAFormulaThatCheckReadsBack) {
  const std::string odd =
      scratch.write("odd.aut", "des (0,2,2)\n(0,\"say \"tau\", twice\",1)\n(1,eps,0)\n");
  const std::vector<Arguments> pairs{
      {sample("abp_lossy.lun"), sample("buffer.lun"), "dpbranching"},
      {sample("peterson.lun"), sample("knuth.lun"), "weak"},
      {sample("hyman.lun"), sample("dekker.lun"), "branching"},
      {odd, scratch.write("nil.aut", "des (0,0,1)"), "strong"},
      {scratch.write("long.cwb", "A = " + repeated("a.", 1001) + "0;"),
       scratch.write("short.cwb", "A = " + repeated("a.", 1000) + "0;"), "weak"}};
  for (const Arguments& pair : pairs) {
    const std::string formula =
        answer({"compare", pair[0], pair[1], "--equiv", pair[2]}).at("formula");
    EXPECT_TRUE(verdicts({pair[0], "-f", formula}).at(formula));
    EXPECT_FALSE(verdicts({pair[1], "-f", formula}).at(formula));
  }
}

TEST_F(Compare, GivesAFormulaForALabelOfAnyBytes) {
  std::vector<std::string> labels{"",       "café",         "\u0085", "\u2028",           "\uFEFF",
                                  "\uFFFF", "\xED\xA0\x80", "\xC3",   "\"\xE9\\x41\";*{", "b\"a\"",
                                  "a\\xE9", "min",          "T!"};
  for (int byte = 0; byte < 256; ++byte) {
    if (byte != '\n' && byte != '\r') {
      labels.push_back(fmt::format("caf{}", static_cast<char>(byte)));
    }
  }
  const auto graphOf = [&](const char* name, const std::string& label) {
    return scratch.write(name, fmt::format("des (0,1,2)\n(0,\"{}\",1)\n", label));
  };
  const std::string nil = scratch.write("nil.aut", "des (0,0,1)");
  for (const std::string& label : labels) {
    const std::string graph = graphOf("a.aut", label);
    const std::string formula = answer({"compare", graph, nil}).at("formula");
    EXPECT_TRUE(verdicts({graph, "-f", formula}).at(formula)) << formula;
  }
  const std::string latin1 = graphOf("a.aut", "caf\xE9");
  const std::string formula = R"(<<b"caf\xE9">>T)";
  EXPECT_EQ(answer({"compare", latin1, nil})["formula"], formula);
  EXPECT_FALSE(verdicts({graphOf("b.aut", "café"), "-f", formula}).at(formula));
  EXPECT_EQ(lunsen({"check", latin1, "--ltl", R"(G !b"caf\xe9")"}).status, 1);
}

}  // namespace
}  // namespace lunsen::tests
