// Machines in dense time, and arrays of them. Each time is worked out from section 4.1 of the
// paper.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class RealTime : public testing::Test {
protected:
  std::string system(const std::string& parts) const {
    return scratch_.write("test.crsm", "system Test; " + parts + " endsys;");
  }

  /// The sender offers `c` only at 2 + d, and the receiver only at 2 and at 3.
  std::string between(const std::string& work) const {
    return system("channel c; machine A; state S: work after " + work + R"( -> T;
      state T: c! after 0 -> U; state U; endmachine;
      machine B; state V: c? after 1 -> W | c? after 2 -> W; state W; endmachine;)");
  }

  static std::string boundsOf(const std::string& path, const std::string& succession) {
    const std::string out = lunsen({"check", path, "--bounds", succession}).out;
    const std::size_t start = succession.size() + 2;
    return out.substr(start, out.find('\n') - start);
  }

  static std::vector<std::string> messagesIn(const nlohmann::json& result) {
    std::vector<std::string> actions = result["counterexample"]["trace"];
    std::erase(actions, "tick");
    return actions;
  }

  Scratch scratch_;
};

TEST_F(RealTime, FindsADeadlockThatNoWholeDurationHas) {
  EXPECT_TRUE(verdicts({between("0")}).at("deadlock-free"));
  EXPECT_TRUE(verdicts({between("1")}).at("deadlock-free"));
  const std::string path = between("0..1");
  const nlohmann::json run = answer({"check", path})["results"][0]["counterexample"];
  EXPECT_THAT(std::stod(run["exact_time"].get<std::string>()),
              testing::AllOf(testing::Gt(1), testing::Lt(2)));

  for (const char* name : {"run.history", "run.svg"}) {
    EXPECT_EQ(lunsen({"check", path, "-o", scratch_.path(name)}).status, 1);
  }
  EXPECT_EQ(lunsen({"check", path, "--history", scratch_.path("run.history")}).status, 0);
  EXPECT_THAT(readFile(scratch_.path("run.svg")), HasSubstr("work: 1 to 1.5"));
}

TEST_F(RealTime, TheEarliestTransitionWins) {
  // The message is ready between 0.7 and 0.2 + MOST, and the timeout comes at 1.1.
  const std::string path = system(R"(delta 0.1; const MOST = 0.5; channel c;
    machine A; state S: work after 0.5..MOST -> T; state T: c! -> U; state U; endmachine;
    machine B; state V: c? -> W | clock? after 1 -> Late; state W; state Late; endmachine;
    invariant prompt = not at(Late);)");
  EXPECT_TRUE(verdicts({path, "-D", "MOST=0.899999999"}).at("prompt"));
  EXPECT_FALSE(verdicts({path, "-D", "MOST=0.9"}).at("prompt"));
}

TEST_F(RealTime, BoundsAreTheLeastAndTheGreatestDelay) {
  const std::string loop = system(
      "delta 0.25; machine M; state A: ask -> B; state B: reply after 1.5..4 -> A; "
      "state C: unused -> C; endmachine;");
  EXPECT_EQ(boundsOf(loop, "reply follows ask"), "at least 1.75, and at most 4.25");
  EXPECT_EQ(boundsOf(loop, "ask follows ask"), "at least 2, and at most 4.5");
  EXPECT_EQ(boundsOf(loop, "unused follows ask"), "never");
  EXPECT_EQ(boundsOf(loop, "ask follows unused"), "unused never happens");
  EXPECT_THAT(lunsen({"check", loop, "--bounds", "ask follows ask"}).out, HasSubstr("zones\n"));
  EXPECT_EQ(boundsOf(between("0..1"), "c! follows work"), "at least 1, and perhaps never");
  EXPECT_EQ(lunsen({"check", sample("buffer.lun"), "--bounds", "a follows b"}).status, 2);
}

TEST_F(RealTime, AClockReadingNeverMakesAFalseHolds) {
  const auto checked = [&](const std::string& work, const std::string& invariant) {
    const std::string path = system(fmt::format(R"(invariant I = {}; machine M; var t: time;
      state S: work after {} -> R; state R: clock?t -> X; state X; endmachine;)",
                                                invariant, work));
    return lunsen({"check", path});
  };
  EXPECT_THAT(checked("0.5", "t = 0 or t = 2.5").out, HasSubstr("I: holds"));
  EXPECT_THAT(checked("0..1", "not (t > 2 and t < 3)").out, HasSubstr("I: fails"));
  const Outcome narrow = checked("0..1", "t <> 2.123456789");
  EXPECT_EQ(narrow.status, 3);
  EXPECT_THAT(narrow.out,
              testing::AllOf(HasSubstr("I: unknown"), HasSubstr("'clock?t' on line 2")));
  // A reading that nothing uses is a timeout.
  EXPECT_EQ(checked("0..1", "true").status, 0);
}

TEST_F(RealTime, LinearFormulasSeeEveryDuration) {
  EXPECT_EQ(lunsen({"check", between("1"), "--ltl", "F c!"}).status, 0);
  EXPECT_FALSE(verdicts({between("0..1"), "--ltl", "F c!"}).at("F c!"));
}

TEST_F(RealTime, ASearchObeysItsLimits) {
  const Outcome cut = lunsen({"check", sample("fischer.crsm"), "-D", "N=5", "--max-states", "300"});
  EXPECT_EQ(cut.status, 3);
  EXPECT_THAT(cut.out, HasSubstr("mutex: unknown"));
}

TEST_F(RealTime, FischersLockNeedsAWaitLongerThanAWrite) {
  const std::string path = sample("fischer.crsm");
  EXPECT_TRUE(verdicts({path}).at("mutex"));
  EXPECT_FALSE(verdicts({path, "-D", "WAIT=2"}).at("mutex"));
  EXPECT_FALSE(verdicts({path, "-D", "WRITE=3"}).at("mutex"));
  EXPECT_EQ(answer({"check", path, "-DWRITE=2000", "-DWAIT=3000", "-DUSE=5000", "--delta", "10"})
                .at("states"),
            answer({"check", path}).at("states"));
}

TEST_F(RealTime, TrainsCrossOneAtATimeIfTheyCanBeStopped) {
  const std::string path = sample("trains.crsm");
  EXPECT_EQ(lunsen({"check", path, "-D", "N=2"}).status, 0);
  EXPECT_FALSE(verdicts({path, "-D", "N=2", "-D", "BRAKING=0.1"}).at("one_at_a_time"));
}

TEST_F(RealTime, ArraysOfMachinesPassATokenRoundARing) {
  const std::string path = system(R"(const N = 3; type place = 1..N; channel pass[place]: 0..9;
    machine Node[i in place]; var got: 0..9;
      state Start: i = 1 & skip -> Has | i > 1 & skip -> Waits;
      state Has:   got < N & pass[i mod N + 1]!got + 1 -> Waits;
      state Waits: pass[i]?got -> Has;
    endmachine;
    invariant one = count(Has) <= 1;
    invariant counted = not at(Has[3]) or got[3] = 2;
    invariant open = got[1] = 0;)");
  const nlohmann::json results = answer({"check", path})["results"];
  EXPECT_EQ(results[0]["holds"], true);
  EXPECT_EQ(results[1]["holds"], true);
  EXPECT_THAT(messagesIn(results[2]), ElementsAre("pass[2]!1", "pass[3]!2", "pass[1]!3"));
}

TEST_F(RealTime, OneTransitionCanServeAMatrixOfChannels) {
  const std::string path = system(R"(channel c[1..2, 1..3];
    machine A; state S: c[2, 3]! -> T; state T: c[1, 2]! -> U; state U; endmachine;
    machine B; state V: for i in 1..2, j in 1..3: c[i, j]? -> V; endmachine;
    invariant open = not at(U);)");
  EXPECT_THAT(messagesIn(answer({"check", path})["results"][0]), ElementsAre("c[2,3]!", "c[1,2]!"));
}

TEST_F(RealTime, AChannelIndexOutOfRangeIsAFault) {
  const std::string path = system(R"(channel c[1..2];
    machine A; var n: 0..3 = 1; state S: c[n]! -> T; state T: n := n + 1 -> S; endmachine;
    machine B; state U: for k in 1..2: c[k]? -> U; endmachine;)");
  const nlohmann::json result = answer({"check", path})["results"][1];
  ASSERT_EQ(result["name"], "fault-free");
  EXPECT_THAT(messagesIn(result), ElementsAre("c[1]!", "c[2]!"));
}

}  // namespace
}  // namespace lunsen::tests
