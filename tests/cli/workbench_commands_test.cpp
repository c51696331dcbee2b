#include <iterator>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

// The meaning and the form of each answer are those of version 7.0beta of the Workbench.

namespace lunsen::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class WorkbenchCommands : public testing::Test {
protected:
  static std::string run(const std::string& commands) {
    const Outcome outcome = lunsen({"script"}, commands);
    EXPECT_EQ(outcome.err, "") << commands;
    EXPECT_EQ(outcome.status, 0) << commands;
    return outcome.out;
  }

  static std::string errorOf(const std::string& commands) {
    const Outcome outcome = lunsen({"script"}, commands);
    EXPECT_EQ(outcome.status, 2) << commands;
    return outcome.err;
  }

  const std::string agents = "agent A = a.B + tau.C;\nagent B = tau.b.0;\nagent C = 'c.A;\n";
  Scratch scratch;
};

TEST_F(WorkbenchCommands, ClosureFollowsWeakSteps) {
  EXPECT_EQ(run(agents + "closure(a, A);"), "1: B\n2: b.0\n");
  EXPECT_EQ(run(agents + "closure(eps, A);"), "1: A\n2: C\n");
  EXPECT_EQ(run(agents + "closure(tau, A);"), "1: C\n");
  EXPECT_EQ(run(agents + "closure('c, a, tau, eps, ''b, A);"), "1: 0\n");
  EXPECT_EQ(run(agents + "closure(b, A);"), "No such agents.\n");
  EXPECT_EQ(run("agent P(x, y) = x.y.0; closure(a, P(a, b));"), "1: b.0\n");
  EXPECT_THAT(errorOf("closure(a.0, 0);"), HasSubstr("<stdin>:1:10: error"));
  EXPECT_THAT(errorOf("closure(0);"), HasSubstr("in brackets"));
}

TEST_F(WorkbenchCommands, FindinitWantsJustThoseActionsAndLooksThroughTaus) {
  EXPECT_EQ(run(agents + "findinit(b, A);"), "--- a ---> B\n--- a tau ---> b.0\n");
  EXPECT_EQ(run(agents + "findinitobs(b, A);"), "=== a ===> B\n=== a ===> b.0\n");
  EXPECT_EQ(run(agents + "findinit('c, A);"), "--- tau ---> C\n");
  EXPECT_EQ(run(agents + "findinit('c, a, a, d.A);"), "--- d ---> A\n");
  EXPECT_EQ(run(agents + "findinit(a, A); findinit(b, z, A);"),
            "No such agents.\nNo such agents.\n");
  EXPECT_THAT(errorOf("findinit(tau, 0);"), HasSubstr("expected a visible action"));
}

TEST_F(WorkbenchCommands, ListEveryStateWithAWayToItOrWithItsSteps) {
  EXPECT_EQ(run("statesexp tau.a.0;"), "--- ---> tau.a.0\n--- tau ---> a.0\n--- tau a ---> 0\n");
  EXPECT_EQ(run("statesobs tau.a.0;"), "=== ===> tau.a.0\n=== ===> a.0\n=== a ===> 0\n");
  EXPECT_EQ(run("agent A = a.A + b.0; graph A;"),
            "A\n--- a ---> A\n--- b ---> 0\n\n0\nNo transitions.\n");
}

TEST_F(WorkbenchCommands, RandomGivesEveryObservationAndNoOther) {
  EXPECT_EQ(run("agent A = a.tau.'b.A; random(3, A); random(0, A); random(9, tau.a.0);"),
            "a,'b,a\n\na\n");
  std::istringstream lines(run(repeated("random(2, a.b.0 + a.0 + tau.c.d.e.0);", 100)));
  EXPECT_THAT(std::set<std::string>(std::istream_iterator<std::string>(lines), {}),
              testing::ElementsAre("a", "a,b", "c,d"));
}

TEST_F(WorkbenchCommands, DivergesSeesOnlyAnUnguardedUndefinedAgent) {
  EXPECT_EQ(run("agent D = tau.D; agent U = a.0 | @\\a; diverges U; diverges D; diverges tau.@;"),
            "true\nfalse\nfalse\n");
}

TEST_F(WorkbenchCommands, PrefixFormIsTheExpansionLaw) {
  EXPECT_EQ(run("prefixform 'a.0 | a.0;"), "tau.(0 | 0) + a.('a.0 | 0) + 'a.(0 | a.0)\n");
  EXPECT_EQ(run("prefixform b.0 + @ + a.0; prefixform (a.0)\\a;"), "@ + a.0 + b.0\n0\n");
}

TEST_F(WorkbenchCommands, FreevarsListsTheAgentsThatLackADefinition) {
  EXPECT_EQ(run("set S = {a}; agent F(P, L) = P\\L + Y; agent A = a.A + X + F(Z | X, S);"
                "freevars A; freevars a.0; freevars P;"),
            "{X,Y,Z}\n{}\n{P}\n");
}

TEST_F(WorkbenchCommands, ANameIsNeededOnlyOnceAStepDependsOnIt) {
  const std::string early = "agent A = a.Later + b.(B\\L)[R];\nagent B = 0;\n";
  EXPECT_EQ(run(early + "transitions A; init A; stable A; derivatives(a, A); prefixform A;"),
            "--- a ---> Later\n--- b ---> B\\L[R]\n{a,b}\ntrue\n1: Later\na.Later + b.B\\L[R]\n");
  EXPECT_EQ(run(early + "agent Later = c.0; closure(a, c, A);"), "1: 0\n");
  for (const char* query : {"size A;", "vs(2, A);", "fd A;", "sort A;", "eq(A, A);", "cp(A, T);"}) {
    EXPECT_THAT(errorOf(early + query), HasSubstr("1:13: error: there is no agent named 'Later'"));
  }
  EXPECT_THAT(errorOf("init a.0 + Later;"), HasSubstr("no agent named 'Later'"));
  EXPECT_THAT(errorOf("init (a.0)\\L;"), HasSubstr("no set named 'L'"));
  EXPECT_THAT(errorOf("init (a.0)[R];"), HasSubstr("no relabelling named 'R'"));
}

TEST_F(WorkbenchCommands, ShortFormsAnswerAsTheFullNamesDo) {
  const std::map<std::string, std::vector<std::string>> shortForms{
      {"closure(a, A)", {"cl", "actcl"}},
      {"derivatives(a, A)", {"dr", "actders"}},
      {"dfstrong(A, B)", {"df"}},
      {"diverges(A)", {"div"}},
      {"freevars(A + X)", {"fv", "freevariables"}},
      {"prefixform(A)", {"pf"}},
      {"print ", {"pe", "pae", "pase", "ppe"}}};
  for (const auto& [command, words] : shortForms) {
    for (const std::string& word : words) {
      EXPECT_EQ(run(agents + word + command.substr(command.find_first_of("( ")) + ";"),
                run(agents + command + ";"));
    }
  }
  EXPECT_EQ(
      run("pi A = a.b.0; basi S = {a}; bpsi U = {b}; ppi P = <S><U>T; cp(A, P); pasi S; ppsi U;"),
      "true\nbasi S = {a}\nbpsi U = {b}\n");
  EXPECT_THAT(run("help pf;"), testing::StartsWith("prefixform A;"));
}

TEST_F(WorkbenchCommands, OutputSendsAnswersToFilesThatNest) {
  const std::string outer = scratch.path("outer.txt");
  const std::string inner = scratch.path("inner.txt");
  EXPECT_EQ(run(fmt::format(R"(echo 1; output {}; echo 2; output "{}"; echo 3; save "{}"; output;
                               echo 4; output; echo 5;)",
                            outer, inner, scratch.path("saved.cwb"))),
            "1\n5\n");
  EXPECT_EQ(readFile(outer), "2\n4\n");
  EXPECT_EQ(readFile(inner), "3\n");
  EXPECT_EQ(run(fmt::format("output {}; size 0; quit;", outer)), "");
  EXPECT_EQ(readFile(outer), "0 has 1 states.\n");
}

TEST_F(WorkbenchCommands, OutputLosesNoAnswers) {
  EXPECT_THAT(errorOf("output;"), HasSubstr("not going to a file"));
  const Outcome outcome = lunsen({"script"}, "output " + scratch.path("no/such") + "; echo 1;");
  EXPECT_THAT(outcome.err, HasSubstr("cannot write"));
  EXPECT_EQ(outcome.out, "1\n");
  const std::string file = scratch.path("f");
  EXPECT_THAT(errorOf(fmt::format("output {0}; echo 1; output {0}; echo 2;\nsave {0};", file)),
              AllOf(HasSubstr("still going to"), HasSubstr("<stdin>:2:6: error")));
  EXPECT_EQ(readFile(file), "1\n2\n");
}

TEST_F(WorkbenchCommands, TextAfterASemicolonIsARemarkUnlessItIsACommand) {
  for (const char* remark :
       {"the first cell", "The first cell", "Sender", "size of it", "set of actions", "output",
        "output side", "if it is empty", "quit here", "it is one; really", "-- it's \"odd {", "2nd",
        "where N = 3", "clear", "på svenska", "(see below"}) {
    const std::string text =
        fmt::format("agent A = a.0; {0}\nagent B = b.A; {0}\n\n* more\nsize B; {0}", remark);
    const std::string file = scratch.write("a.cwb", text);
    EXPECT_EQ(run(text), "B has 3 states.\n") << remark;
    EXPECT_EQ(lunsen({"script", file}).out, "B has 3 states.\n") << remark;
    EXPECT_EQ(answer({"explore", file})["states"], 3) << remark;
  }
  EXPECT_EQ(verdicts({scratch.write("a.ccs", "A = a.0; one step"),
                      scratch.write("a.mu", "prop P = T; it holds\nprop Q = F; it fails")})
                .at("Q"),
            false);
}

TEST_F(WorkbenchCommands, ACommandAfterASemicolonMayRunOverLines) {
  EXPECT_EQ(
      run("agent A = 0;; agent B = a.\ninit.0; size\nB; cp(B,\nmin(X. <a>T)); set\nS = {a}; C\n"
          "= B\\S; size C;"),
      "B has 3 states.\ntrue\nC has 1 states.\n");
}

TEST_F(WorkbenchCommands, ASlipAfterASemicolonIsNotPassedOverInSilence) {
  EXPECT_THAT(errorOf("size 0; agent B = b.0\nsize B;"), HasSubstr("<stdin>:2:1: error"));
  EXPECT_THAT(errorOf("size 0; agnet B = b.0;"), HasSubstr("did you mean 'agent'?"));
  EXPECT_THAT(errorOf("size 0; size a.;"), HasSubstr("<stdin>:1:16: error"));
  EXPECT_THAT(errorOf("size 0; pb(0, 0);"), HasSubstr("unsupported"));
  for (const char* slip : {"szie A;", "eq(A, A)", "B b.0;", "+ b.0;"}) {
    EXPECT_THAT(lunsen({"script"}, fmt::format("agent A = 0; {}\n", slip)).err,
                HasSubstr("<stdin>:1:14: warning: this is no command"));
  }
}

TEST_F(WorkbenchCommands, ATerminalGivesTheLettersAndTabsThatAPipeGives) {
  scratch.write("typed",
                "eq(läs.0, lös.0);\neq(l\xE4s.0, l\xF6s.0);\neq(l\xE4s.0, läs.0);\n"
                "agent\tÅ\t=\t日本.0;\nsize\tÅ;\nquit;\n");
  for (const char* setting : {"LC_ALL=C", "LC_ALL=C.UTF-8", "LC_ALL=xx_YY", "TERM=dumb"}) {
    const Outcome outcome =
        scratch.shell(fmt::format("env -u LANG -u LC_ALL -u LC_CTYPE TERM=xterm {} script -qec "
                                  "'lunsen script' /dev/null <typed"
                                  " | grep -aoE 'true|false|Å has . states'",
                                  setting));
    EXPECT_EQ(outcome.out, "false\nfalse\ntrue\nÅ has 2 states\n") << setting;
  }
}

}  // namespace
}  // namespace lunsen::tests
