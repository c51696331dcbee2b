#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;

class Paths : public testing::Test {
protected:
  std::string file(const std::string& text) const { return scratch.write("p.path", text); }
  std::string lunsenFile(const std::string& body) const {
    return scratch.write("p.lun", program(body));
  }
  Outcome judge(const std::string& paths, const std::string& history) const {
    return lunsen({"check", file(paths), "--history", scratch.write("h.history", history)});
  }

  Scratch scratch;
};

TEST_F(Paths, HaveTheAcceptorsOfThePaper) {
  const std::map<std::string, std::string> sizes{
      {"path a; (b, c) end", "4 states, 5 transitions\n"},
      {"path a; b, c end", "4 states, 5 transitions\n"},
      {"path a; (b, a); c end", "5 states, 6 transitions\n"},
      {"path a; a; b; b end", "5 states, 5 transitions\n"},
      {"path a; b*; c end", "4 states, 6 transitions\n"},
      {"path a; b end ! path a; c end", "5 states, 6 transitions\n"},
      {"path write, {read} end", "3 states, 6 transitions\n"}};
  for (const auto& [text, size] : sizes) {
    EXPECT_EQ(lunsen({"explore", file(text)}).out, size) << text;
  }
  EXPECT_EQ(answer({"explore", file("path a" + repeated("; a", 100'000) + " end")})["states"],
            100'002);
}

TEST_F(Paths, AreLiveUnlessAHistoryLosesAProcedure) {
  for (const char* text :
       {"path (a;b),(a;c) end ! path a;b;a;c end", "path a; b end & path a; c end",
        "path {push; pop} end ! path push, pop end", "path {a; {b}} end",
        "path {a; b} end ! path a; a; b; b end"}) {
    EXPECT_TRUE(verdicts({file(text)}).at("live")) << text;
  }
  EXPECT_THAT(lunsen({"check", file("path chicken; egg end ! path egg; chicken end")}).out,
              testing::AllOf(HasSubstr("live: fails"), HasSubstr("chicken and egg can never run")));
  const nlohmann::json trap =
      answer({"check", file("path x, (a; b; c) end ! path (b; b), (c; c), y end ! path free end")})
          ["results"][0]["counterexample"];
  EXPECT_EQ(trap["trace"].dump(), "[]");
  EXPECT_EQ(trap["grounds"].dump(), R"(["c can never run"])");
  const nlohmann::json later = answer(
      {"check",
       file("path a; b end ! path (a; c; b), (d; b; a) end")})["results"][0]["counterexample"];
  EXPECT_EQ(later["trace"].dump(), R"(["d"])");
  EXPECT_EQ(later["grounds"].dump(), R"(["a, b, c and d can never run again"])");
}

TEST_F(Paths, KeepCountingInvariantsOrShowAShortestBreach) {
  EXPECT_THAT(verdicts({sample("one_slot.path")}),
              testing::ElementsAre(testing::Pair("OneSlot", true), testing::Pair("live", true)));
  EXPECT_TRUE(verdicts({sample("stack.path")}).at("NeverPopsWhenEmpty"));
  const auto breach = [&](const std::string& path, const std::string& invariant) {
    return answer({"check", path, "-f", invariant})["results"][0]["counterexample"]["trace"].size();
  };
  EXPECT_EQ(breach(sample("stack.path"), "#push - #pop < 40"), 40);
  EXPECT_EQ(breach(sample("one_slot.path"), "#deposit = #remove"), 1);
  EXPECT_EQ(breach(sample("one_slot.path"), "1 > 0 and 2 * #(remove) <= 6 + #deposit"), 14);
  EXPECT_EQ(breach(sample("one_slot.path"), "#remove > 0"), 0);
  // Neither path alone says this.
  const std::string chain = file("path a; b end ! path b; c end");
  EXPECT_EQ(lunsen({"check", chain, "-f", "0 <= #a - #c <= 2", "-f", "<a><b><a>T"}).status, 0);
  EXPECT_EQ(breach(chain, "#a - #c <= 1"), 3);
}

TEST_F(Paths, WithEndlessBracesNeverSayHoldsWithoutAProof) {
  const std::string queues = file("path {a; b} end ! path b; c end");
  const Outcome outcome = lunsen({"check", queues, "-f", "#c <= #a"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.out, HasSubstr("copies open"));
  EXPECT_EQ(lunsen({"minimise", sample("stack.path")}).status, 3);
}

TEST_F(Paths, Example2AllowsConcurrencyOnlyInParallel) {
  const std::string history = "A: a\nB: b\nC: c\nA < B, C\n";
  EXPECT_EQ(judge("path a; b end ! path a; c end", history).status, 0);
  const Outcome connected = judge("path a; b end & path a; c end", history);
  EXPECT_EQ(connected.status, 1);
  EXPECT_THAT(connected.out, HasSubstr("B (b) and C (c) are concurrent"));
  EXPECT_EQ(judge("path a; b end & path a; c end", history + "C < B").status, 0);
}

TEST_F(Paths, BracesNeedNoOverlapAndHaveNoBound) {
  // Habermann would have the two calls of b overlap.
  EXPECT_EQ(judge("path a; {b} end", "A: a  B1, B2: b  A < B1 < B2").status, 0);
  std::string names = "R0";
  for (int reader = 1; reader < 300; ++reader) {
    names += fmt::format(", R{}", reader);
  }
  EXPECT_EQ(
      judge("path write, {read} end", fmt::format("W1, W2: write  {0}: read  W1 < {0} < W2", names))
          .status,
      0);
  EXPECT_THAT(judge("path write, {read} end", "W: write  R: read").out,
              HasSubstr("concurrently with W (write)"));
  EXPECT_EQ(judge("path a; b end", "A1: a(x)  A2: a(y)  B: b(x, y)  A1, A2 < B").status, 0);
  EXPECT_THAT(judge("path a; b end", "A: a(x)  B: b(y)  A < B").out,
              HasSubstr("on y: B (b) cannot come first"));
  EXPECT_THAT(judge("path push; pop end", "A: psuh").err, HasSubstr("did you mean 'push'?"));
}

TEST_F(Paths, Example5HasThePredicateOfThePaper) {
  EXPECT_THAT(lunsen({"compile", file("path a; (b, a); c end"), "--emit", "predicate"}).out,
              testing::StartsWith(R"(F(p, d) ≡ Mutex({a, b, c}) ∧ (∀x)[f_a(x) ∧ f_b(x) ∧ f_c(x)]
  f_a(x) ≡ f_a^1(x) ∨ f_a^2(x)
  f_a^1(x) ≡ First(x, a) ∨ Precedes(c, x, a)
  f_a^2(x) ≡ Last-state(a^1, x, a)
  f_b(x) ≡ Last-state(a^1, x, b)
  f_c(x) ≡ Precedes(b, x, c) ∨ Last-state(a^2, x, c)
)"));
}

TEST_F(Paths, ThatAreWrongGetALocatedError) {
  const std::string two = "procedure a; skip endproc; procedure b; skip endproc; ";
  const std::vector<std::pair<Outcome, std::string>> cases{
      {lunsen({"check", file("path a; end")}), "expected a procedure"},
      {lunsen({"check", file("path a end invariant #b > 0")}), "no path has a procedure named 'b'"},
      {lunsen({"check", file("path {a*} end")}), "'*' inside braces"},
      {lunsen({"check", file("path 2:{a} end")}), "only the braces of a Lunsen program"},
      {lunsen({"explore", file("path {a; {b}} end")}), "braces inside braces"},
      {lunsen({"compile", sample("stack.path"), "--emit", "predicate"}), "has no predicate"},
      {judge("path a end", "A, B: a  A < B < A"), "has a cycle"},
      {judge("path a end", "A: a  A < B"), "no action named 'B'"},
      {judge("path a end", "version 2"), "needs a later lunsen"},
      {lunsen({"check", lunsenFile(two + "path a; c end; a")}), "no procedure named 'c'"},
      {lunsen({"check", lunsenFile(two + "path a; b end; a"), "--strict"}),
       "does not allow 'path'"},
      {lunsen({"check", lunsenFile(two + "path 0:{a} end; a")}), "at least 1"},
      {lunsen({"check", lunsenFile(two + "path {a; b; a} end; a")}), "a name twice"},
      {lunsen({"check", lunsenFile(two + "path 5000:{a; b} end; a")}),
       "needs more than 1,000 states"},
      {lunsen({"check", lunsenFile(two + "procedure q; path a end; a endproc; q")}),
       "must stand beside it"},
      {lunsen({"check",
               lunsenFile(
                   two +
                   "procedure c; d endproc; procedure d; a endproc; path a end & path c end; c")}),
       "'a' is called inside 'c'"},
      {lunsen({"check", lunsenFile("procedure a; a endproc; path a end; a")}),
       "'a' is called inside 'a'"}};
  for (const auto& [outcome, message] : cases) {
    EXPECT_EQ(outcome.status, 2) << message;
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(message),
                                            testing::ContainsRegex(":[0-9]+:[0-9]+: error")));
  }
}

TEST_F(Paths, InLunsenMakeABufferAndLetReadersShare) {
  EXPECT_TRUE(areEquivalent(sample("one_slot.lun"), sample("buffer.lun"), "dpbranching"));
  const std::string allRead = "min(Z. {count(reading) = READERS} | <->Z)";
  EXPECT_TRUE(verdicts({sample("shared_base.lun"), "-f", allRead}).at(allRead));
  std::string unguarded = readFile(sample("shared_base.lun"));
  unguarded.insert(unguarded.find("path write,"), "-- ");
  EXPECT_FALSE(verdicts({scratch.write("p.lun", unguarded)}).at("WriterIsAlone"));
}

TEST_F(Paths, InLunsenAreAllPassedInOneStep) {
  // Were they taken one after the other, these two would each hold one and wait.
  const std::string two = "procedure a; skip endproc; procedure b; skip endproc; ";
  EXPECT_EQ(lunsen({"check", lunsenFile(two + "path a, b end; path b, a end; a par b")}).status, 0);
  EXPECT_THAT(lunsen({"check", lunsenFile(two + "path a; b end; b")}).out,
              HasSubstr("awaits path a; b end, with path1 = at the start"));
  EXPECT_EQ(
      lunsen({"check",
              lunsenFile(
                  "procedure path(x: in boolean); skip endproc; var a: boolean; path(a); path(a)")})
          .status,
      0);
}

TEST_F(Paths, InLunsenNeverPassABoundSilently) {
  const std::string stack =
      "const N = 3; procedure push; skip endproc; procedure pop; skip endproc; path N:{push; pop} "
      "end; push; push; push; pop; push";
  const std::string path = lunsenFile(stack);
  EXPECT_EQ(lunsen({"check", path}).status, 0);
  EXPECT_THAT(lunsen({"check", path, "-DN=2"}).out,
              testing::AllOf(HasSubstr("fault-free: fails"), HasSubstr("have passed their bound")));
  EXPECT_EQ(answer({"minimise", path})["transitions"], 0);
  EXPECT_EQ(answer({"minimise", path, "-DN=2"})["transitions"], 1);
  EXPECT_THAT(lunsen({"compile", path, "-DN=2"}).out, HasSubstr("'bound_passed"));
}

TEST_F(Paths, WithNoBoundThatIsEnoughProveNothing) {
  const std::string path = lunsenFile(R"(const CALLS = 9; var n: 0..999; path {push; pop} end;
    procedure push; n := n + 1 endproc; procedure pop; skip endproc; invariant Few = n < 10;
    for i in 1..CALLS do push endfor)");
  EXPECT_TRUE(verdicts({path}).at("Few"));
  EXPECT_FALSE(verdicts({path, "-DCALLS=200"}).at("Few"));
  EXPECT_THAT(lunsen({"check", path, "-DCALLS=900", "--ltl", "G {n < 10}"}).out,
              testing::AllOf(HasSubstr("Few: unknown"), HasSubstr("G {n < 10}: unknown")));
}

TEST(PathHistory, ThatIsEmptyIsRefused) {
  const Outcome outcome = lunsen({"check", sample("stack.path"), "--history", "-"}, "");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("this history has no action"));
}

}  // namespace
}  // namespace lunsen::tests
