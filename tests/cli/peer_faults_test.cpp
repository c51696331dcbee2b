#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

// Faults that the users of other tools have met, each tried here.

using testing::HasSubstr;

class PeerFaults : public testing::Test {
protected:
  std::string agent(const std::string& body) const {
    return scratch.write("p.cwb", "agent A = " + body + ";");
  }
  std::string graph(const std::string& text) const { return scratch.write("p.aut", text); }

  Scratch scratch;
};

TEST_F(PeerFaults, NoOutputOptionChangesAVerdict) {
  const std::string both = agent("a.(tau.b.0 + c.0) + a.b.0; agent B = a.(tau.b.0 + c.0)");
  for (const char* flag : {"--json", "-v", "--no-reduce"}) {
    EXPECT_EQ(
        lunsen({"compare", both, both, "--agent", "A,B", "--equiv", "branching", flag}).status, 1);
    EXPECT_EQ(lunsen({"compare", both, both, "--agent", "A,B", "--equiv", "weak", flag}).status, 0);
  }
}

TEST_F(PeerFaults, AWeakQuotientHasNoSaturatedEdges) {
  EXPECT_EQ(answer({"minimise", agent("a.(tau.b.0 + tau.c.0)")})["transitions"], 5);
}

TEST_F(PeerFaults, TheSmallestGraphsMinimise) {
  for (const char* equivalence :
       {"strong", "branching", "dpbranching", "weak", "trace", "weak-trace"}) {
    EXPECT_EQ(answer({"minimise", graph("des (0,2,1)\n(0,a,0)\n(0,a,0)"), "--equiv",
                      equivalence})["transitions"],
              1);
    EXPECT_EQ(answer({"minimise", graph("des (0,0,1)"), "--equiv", equivalence})["states"], 1);
  }
}

TEST_F(PeerFaults, NoLabelIsTakenForDivergence) {
  const std::string path = graph("des (0,4,3)\n(0,a,1)\n(0,a,2)\n(1,tau,1)\n(2,\"\",2)");
  EXPECT_EQ(answer({"minimise", path, "--equiv", "dpbranching"})["states"], 3);
}

TEST_F(PeerFaults, HidingWorksBesideUnreachableTransitions) {
  const std::string path = graph("des (0,3,4)\n(0,a,1)\n(1,b,2)\n(3,a,0)");
  EXPECT_EQ(answer({"minimise", path, "--hide", "a"})["states"], 2);
  EXPECT_EQ(answer({"minimise", path, "--tau", "a"})["states"], 2);
}

TEST_F(PeerFaults, LabelsComeThroughAMinimisationAsTheyWere) {
  const std::string text = "des (0,3,3)\n(0,\"x y\",1)\n(1,\"SEND !(1, [2])\",2)\n(2,\"\xE9\",0)\n";
  ASSERT_EQ(lunsen({"minimise", graph(text), "--tau", "i", "-o", scratch.path("q.aut")}).status, 0);
  EXPECT_EQ(readFile(scratch.path("q.aut")), text);
}

TEST_F(PeerFaults, AVariableMayBeBoundTwiceAndDualsAgree) {
  const std::string path = agent("a.c.A + a.b.0");
  for (const char* formula : {"max(X. ~min(X. <b>X) & [a]X)", "<a>~<c>T", "<a>[c]F", "~[a]<c>T"}) {
    EXPECT_EQ(lunsen({"check", path, "-f", formula}).status, 0) << formula;
  }
}

TEST_F(PeerFaults, UnguardedRecursionNamesItsCycle) {
  EXPECT_THAT(lunsen({"check", agent("A")}).err, HasSubstr("A (line 1) -> A"));
  EXPECT_THAT(lunsen({"check", agent("a.0 + B; agent B = A | b.0")}).err,
              HasSubstr("B (line 1) -> A (line 1) -> B"));
}

TEST_F(PeerFaults, TheSamePropertyMayBeAskedTwice) {
  EXPECT_EQ(answer({"check", agent("a.A"), "-f", "<a>T", "-f", "<a>T"})["results"].size(), 3);
}

TEST_F(PeerFaults, ALongCounterexampleIsWrittenInEveryForm) {
  const std::string path = agent(repeated("a.", 30'000) + "0");
  for (const char* name : {"r.html", "r.json"}) {
    const Outcome outcome =
        lunsen({"check", path, "-f", "max(X. <a>T & [a]X)", "-o", scratch.path(name)});
    EXPECT_EQ(outcome.status, 1);
    EXPECT_THAT(outcome.out, HasSubstr("30000  a"));
  }
}

}  // namespace
}  // namespace lunsen::tests
