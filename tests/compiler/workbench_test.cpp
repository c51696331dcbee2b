#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Workbench : public testing::Test {
protected:
  bool same(const std::string& left, const std::string& right,
            const std::string& definitions = "") {
    return areEquivalent(scratch.write("l.cwb", definitions + "agent L = " + left + ";"),
                         scratch.write("r.cwb", definitions + "agent R = " + right + ";"),
                         "strong");
  }

  bool holds(const std::string& agent, const std::string& formula,
             const std::string& definitions = "") {
    return verdicts(
               {scratch.write("a.cwb", definitions + "agent A = " + agent + ";"), "-f", formula})
        .at(formula);
  }

  std::string errorIn(const std::string& text, Arguments more = {}) {
    more.insert(more.begin(), {"check", scratch.write("a.cwb", text)});
    const Outcome outcome = lunsen(more);
    EXPECT_EQ(outcome.status, 2) << text.substr(0, 100);
    return outcome.err;
  }

  Scratch scratch;
};

TEST_F(Workbench, OperatorsBindAsInTheWorkbench) {
  EXPECT_TRUE(same("a.b.0\\a", "a.b.0"));
  EXPECT_TRUE(same("a.0 | b.0 + c.0", "a.b.0 + b.a.0 + c.0"));
  EXPECT_TRUE(same("(a.0 | 'a.0)\\S", "tau.0", "set S = {'a};"));
  EXPECT_TRUE(same("''a.'tau.0", "a.tau.0"));
  EXPECT_FALSE(same("a.0", "'a.0"));
}

TEST_F(Workbench, RelabellingIsSimultaneousAndMakesNoNewHandshakes) {
  EXPECT_TRUE(same("(a.'b.0)[b/a, a/b, c/a]", "b.'a.0"));
  EXPECT_TRUE(same("(a.'a.b.0)[Hide][c/'b]", "tau.tau.'c.0", "relabel Hide = [tau/a];"));
  EXPECT_TRUE(same("(a.0 | 'b.0)[b/a]", "b.'b.0 + 'b.b.0"));
}

TEST_F(Workbench, NamesAreLookedUpLastAndCommandWordsAreFree) {
  EXPECT_TRUE(same(
      "B-1'", "agent.set.min.0",
      "agent B-1' = C; * a comment; with a semicolon\nagent C = 0; agent C = agent.set.min.0;"));
  const std::string file = scratch.write("two.cwb", "agent One = a.0; agent Two = a.a.0;");
  EXPECT_EQ(answer({"explore", file})["states"], 3);
  EXPECT_EQ(answer({"explore", file, "--agent", "One"})["states"], 2);
}

TEST_F(Workbench, AnInfiniteAgentIsInconclusive) {
  EXPECT_EQ(
      lunsen({"explore", scratch.write("a.cwb", "agent A = a.(A | b.0);"), "--max-states", "500"})
          .status,
      3);
}

TEST_F(Workbench, LongAgentsNeedNoDeepRecursion) {
  EXPECT_EQ(answer({"explore", scratch.write("a.cwb", "agent A = " + repeated("a.", 100'000) +
                                                          "0;")})["states"],
            100'001);
  EXPECT_TRUE(same(repeated("a.0 + ", 50'000) + "0", "a.0" + repeated("\\b", 50'000)));
}

TEST_F(Workbench, AgentsThatMakeNoSenseAreRefused) {
  EXPECT_THAT(errorIn("agent A = B + a.0;\nagent B = A;", {"--agent", "A"}),
              HasSubstr("unguarded recursion: A (line 1) -> B (line 2) -> A"));
  EXPECT_THAT(errorIn("agent Spec = 0; agent A = a.Spce;"),
              HasSubstr("a.cwb:1:29: error: there is no agent named 'Spce'"));
  EXPECT_THAT(errorIn("agent A = a.0\\{tau};"), HasSubstr("'tau' cannot be restricted"));
  EXPECT_THAT(errorIn("agent A = 3.0;"), HasSubstr("timed operators are not supported"));
  EXPECT_THAT(errorIn("agnet A = 0;"), HasSubstr("did you mean 'agent'?"));
  EXPECT_THAT(errorIn("agent A = a.0"), HasSubstr("expected ';'"));
  EXPECT_THAT(errorIn("* nothing\n"), HasSubstr("defines no agent"));
}

TEST_F(Workbench, JunctionsGroupToTheRight) {
  EXPECT_FALSE(holds("0", "F & T | T"));
  EXPECT_TRUE(holds("0", "T | T & F"));
  EXPECT_TRUE(holds("0", "F => F => F"));
  EXPECT_FALSE(holds("0", "T | T => ~T"));
}

TEST_F(Workbench, StrongModalitiesRangeOverTauAndWeakOnesOverTheEmptyStep) {
  EXPECT_TRUE(holds("tau.a.0", "<-a>T & [a]F & <<a>>T & <<eps>><a>T & []F & ~<>T"));
  EXPECT_TRUE(holds("0", "<<->>T & ~[[-]]F & ~<<-eps>>T & [-]F"));
  EXPECT_TRUE(holds("'a.0", "[a]F & <'a>T & <S>T & [-S]F", "set S = {'a};"));
}

TEST_F(Workbench, FixpointsAlternate) {
  const std::string oftenA = "max(X. min(Y. <a>X | <-a>Y))";
  EXPECT_TRUE(holds("b.a.A", oftenA));
  EXPECT_FALSE(holds("a.B", oftenA, "agent B = b.B + a.0;"));
  EXPECT_TRUE(holds("a.A", "max(X. ~min(X. ~<a>~X) & <a>X)"));
}

TEST_F(Workbench, PropsTakeActionsAndFormulasWithoutCapture) {
  const std::string props =
      "set S = {a}; prop Ev(P) = min(X. P | <->X); prop Can(k) = <k>T; prop Else(k) = <-k>T; prop "
      "Co(k) = <'k>T;";
  EXPECT_TRUE(holds("a.A", "max(X. Ev(<a>X))", props));
  EXPECT_TRUE(
      holds("a.0", "Can(a) & Can(-) & Can({a,b}) & Can(S) & Can(-b) & Else(b) & Co('a)", props));
  EXPECT_FALSE(
      holds("a.0", "Can(-a) | Can({-a,b}) | Can(-{a,b}) | Can(-S) | Else(a) | Co(a)", props));
}

TEST_F(Workbench, FormulasThatMakeNoSenseAreRefused) {
  const auto errorOf = [&](const std::string& formula) {
    return errorIn("agent A = 0; prop Loop = <a>Loop; prop Two(P) = P & P; prop Free = X;",
                   {"-f", formula});
  };
  EXPECT_THAT(errorOf("max(X. X => T)"),
              HasSubstr("-f:1:8: error: 'X' stands under an odd number of negations"));
  EXPECT_THAT(errorOf("Loop"), HasSubstr("defined in terms of itself"));
  EXPECT_THAT(errorOf("max(X. Free)"), HasSubstr("no prop or fixpoint variable named 'X'"));
  EXPECT_THAT(errorOf("<eps>T"), HasSubstr("a strong modality cannot hold 'eps'"));
  EXPECT_THAT(errorOf("[[tau]]T"), HasSubstr("a weak modality cannot hold 'tau'"));
  EXPECT_THAT(errorOf("[K]T"), HasSubstr("there is no set named 'K'"));
  EXPECT_THAT(errorOf("Two"), HasSubstr("takes 1 argument, not 0"));
  EXPECT_THAT(errorOf("{x = 1}"), HasSubstr("needs the variables of a program"));
  EXPECT_THAT(errorOf(repeated("Two(", 40) + "T" + repeated(")", 40)), HasSubstr("too large"));
  EXPECT_THAT(errorOf(repeated("~", 100'000) + "T"), HasSubstr("nested too deeply"));
}

}  // namespace
}  // namespace lunsen::tests
