// The examples of the papers, typed in as they stand there. Each expected answer is the paper's.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class AsPrinted : public testing::Test {
protected:
  std::string paths(const std::string& text) const { return scratch_.write("p.path", text); }

  bool isConsistent(const std::string& text, const std::string& history) const {
    return verdicts({paths(text), "--history", scratch_.write("h.history", history)})
        .at("consistent");
  }

  /// Of calls one after the other.
  bool admits(const std::string& text, const std::string& calls) const {
    return lunsen({"simulate", paths(text), "--trace", calls}).status == 0;
  }

  Scratch scratch_;
};

// Fredlund, Jonsson and Parrow

TEST_F(AsPrinted, TheTypedAgentOfSection3HasTheBasicOnesThatAreShown) {
  const std::string definition = "K(x : boolean) ≝ p?y.q!y.r?=x.nil";
  for (const std::string x : {"true", "false"}) {
    const std::string basic = scratch_.write("k.aut", fmt::format(R"(des (0,5,5)
      (0,"p?true",1)
      (1,"q!true",3)
      (0,"p?false",2)
      (2,"q!false",3)
      (3,"r?{}",4))",
                                                                  x));
    const std::string whole = scratch_.write("whole.tccs", fmt::format(R"(K {} where
      port p : boolean; port q : boolean; port r : boolean; {})",
                                                                       x, definition));
    EXPECT_TRUE(areEquivalent(whole, basic, "strong"));
    const std::string alone = scratch_.write("alone.tccs", definition);
    EXPECT_TRUE(areEquivalent(alone, whole, "strong", {"--agent", fmt::format("K({0}),K {0}", x)}));
  }
}

TEST_F(AsPrinted, PetersonsAlgorithmHasMutexAndLive) {
  const std::string formulas = scratch_.write("f.mu", R"(
    set K = {enter!1, enter!2, exit!1, exit!2, req!1, req!2};
    prop Mutex = νZ. (¬(⟨exit!1⟩true ∧ ⟨exit!2⟩true) ∧ [K]Z);
    prop Live1 ≡ νZ. ([req!1] μY. (⟨exit!1⟩true ∨ [K]Y) ∧ [K]Z);
    prop Live2 ≡ νZ. ([req!2] μY. (⟨exit!2⟩true ∨ [K]Y) ∧ [K]Z);
    prop Live ≡ Live1 ∧ Live2;)");
  const Verdicts peterson = verdicts({sample("peterson.lun"), formulas, "--weak"});
  EXPECT_TRUE(peterson.at("Mutex") && peterson.at("Live"));
  // Walker, whom the paper follows, finds these two wanting.
  EXPECT_FALSE(verdicts({sample("hyman.lun"), formulas, "--weak"}).at("Mutex"));
  EXPECT_FALSE(verdicts({sample("dekker.lun"), formulas, "--weak"}).at("Live"));
}

TEST_F(AsPrinted, WeakReadsEachModalityAsWeak) {
  const std::string agent = scratch_.write("a.cwb", "agent A = tau.a.tau.b.0;");
  const Arguments asked{agent, "-f", "⟨a⟩⟨b⟩true", "-f", "[a]false"};
  const Verdicts strong = verdicts(asked);
  EXPECT_TRUE(!strong.at("⟨a⟩⟨b⟩true") && strong.at("[a]false"));
  Arguments weakly = asked;
  weakly.emplace_back("--weak");
  const Verdicts weak = verdicts(weakly);
  EXPECT_TRUE(weak.at("⟨a⟩⟨b⟩true") && !weak.at("[a]false"));
}

// Berzins and Kapur

TEST_F(AsPrinted, Example1HasTheLanguageOfItsRegularExpression) {
  for (const char* text :
       {"path a ; (b , c) end", "(path (a ; (b | c))* end)", "path (a ; (b | c))** end"}) {
    for (const char* word : {"a,b", "a,c", "a,b,a,c", "a,c,a,b"}) {
      EXPECT_TRUE(admits(text, word)) << text << word;
    }
    EXPECT_FALSE(admits(text, "a,b,c") || admits(text, "b")) << text;
  }
}

TEST_F(AsPrinted, Example2LetsCallsOverlapOnlyInParallelPaths) {
  const std::string calls = "A: a\nB: b\nC: c\n";
  for (const std::string joint : {"!", "&"}) {
    const std::string text = "(path a ; b end) " + joint + " (path a ; c end)";
    EXPECT_TRUE(isConsistent(text, calls + "A < B < C"));
    EXPECT_TRUE(isConsistent(text, calls + "A < C < B"));
    EXPECT_EQ(isConsistent(text, calls + "A < B, C"), joint == "!");
  }
}

TEST_F(AsPrinted, Example3LetsOnlyReadersOverlap) {
  const std::string text = "path write , { read } end";
  const std::string calls = "W1, W2: write\nR1, R2: read\n";
  EXPECT_TRUE(isConsistent(text, calls + "W1 < R1, R2 < W2"));
  EXPECT_FALSE(isConsistent(text, calls + "W1 < R1 < R2, W2"));
}

TEST_F(AsPrinted, Example4IsAStackOfAnyDepth) {
  const std::string text = "path { push ; pop } end ! path push , pop end";
  EXPECT_TRUE(admits(text, "push,push,pop,pop"));
  EXPECT_FALSE(admits(text, "push,pop,pop"));
  const auto checked = [&](const std::string& calls) {
    const std::string procedures = "; procedure push; skip endproc; procedure pop; skip endproc; ";
    return verdicts({scratch_.write("p.lun", program(text + procedures + calls))});
  };
  const Verdicts fine{{"deadlock-free", true}, {"fault-free", true}};
  EXPECT_EQ(checked("push; push; pop; pop"), fine);
  EXPECT_EQ(checked("for i in 1..9 do push endfor; for i in 1..9 do pop endfor"), fine);
  EXPECT_FALSE(checked("push; push; pop; pop; pop").at("deadlock-free"));
  // No bound is enough for this one, so the runs that are searched prove nothing.
  const std::string endless = scratch_.write(
      "e.lun", program(text + "; procedure push; skip endproc; procedure pop; skip endproc; "
                              "while true do push endwhile"));
  EXPECT_THAT(lunsen({"check", endless}).out,
              AllOf(HasSubstr("deadlock-free: unknown"), HasSubstr("no bound was found")));
}

TEST_F(AsPrinted, Examples5And6TellTheOccurrencesOfANameApart) {
  EXPECT_TRUE(admits("path a ; (b, a) ; c end", "a,a,c,a,b,c"));
  EXPECT_FALSE(admits("path a ; (b, a) ; c end", "a,a,a"));
  EXPECT_TRUE(admits("path a ; a ; b ; b end", "a,a,b,b,a"));
  EXPECT_FALSE(admits("path a ; a ; b ; b end", "a,a,b,a"));
}

TEST_F(AsPrinted, Example7KeepsItsInvariant) {
  const std::string path = paths("path deposit ; remove end");
  const std::string invariant = "0 ≤ #(deposit, b, h) - #(remove, b, h) ≤ 1";
  EXPECT_TRUE(verdicts({path, "-f", invariant}).at(invariant));
  const std::string wrong = "#(deposit, b, h) ≤ #(remove, b, h)";
  EXPECT_FALSE(verdicts({path, "-f", wrong}).at(wrong));
}

TEST_F(AsPrinted, Example8IsNotLive) {
  EXPECT_FALSE(verdicts({paths("path chicken ; egg end ! path egg ; chicken end")}).at("live"));
  EXPECT_TRUE(verdicts({paths("path {a;b} end ! path {b;c} end")}).at("live"));
  EXPECT_FALSE(verdicts({paths("path {a;b} end ! path {b;a} end")}).at("live"));
}

// De Boer and others

TEST_F(AsPrinted, IndependentProcessesHaveOneResultAndInterferingOnesTwo) {
  for (const std::string bar : {"∥", "||"}) {
    const Outcome second =
        lunsen({"races", scratch_.write("2.gcl", "x ↦ 1, y ↦ 2, { x := x+1 " + bar + " y := 3 }")});
    EXPECT_EQ(second.status, 0);
    EXPECT_THAT(second.out, AllOf(HasSubstr("1 class"), HasSubstr("x = 2, y = 3")));
    const Outcome third =
        lunsen({"races", scratch_.write("3.gcl", "x ↦ 1, { x := x+1 " + bar + " x := 3 }")});
    EXPECT_EQ(third.status, 1);
    EXPECT_THAT(third.out, AllOf(HasSubstr("2 classes"), HasSubstr("x = 3"), HasSubstr("x = 4")));
  }
}

// Shaw

TEST_F(AsPrinted, MachinesCommunicateAndReadTheirClocks) {
  const std::string path = scratch_.write("s.crsm", R"(system Shaw; channel ch: 0..9;
    machine M; var x: time; var v: 0..9;
      state S0: ch(v)? -> S1; state S1: RT(x)? after 2 -> S2; state S2: RT_M(x)? -> S3; state S3;
    endmachine;
    machine N; state T0: ch(3 + 4)! -> T1; state T1; endmachine;
    invariant got = at(S0) or v = 7;
    invariant read = (not at(S2) or x = 4) and (not at(S3) or x = 5);
    invariant unfinished = not at(S3);
    endsys;)");
  const Verdicts found = verdicts({path});
  EXPECT_TRUE(found.at("got") && found.at("read") && !found.at("unfinished"));
}

}  // namespace
}  // namespace lunsen::tests
