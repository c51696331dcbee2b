#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;
using testing::Not;

std::string example(const std::string& name) {
  return projectFile("tests/compiler/choice/" + name);
}

class Choices : public testing::Test {
protected:
  std::string file(const std::string& body, const std::string& name = "p.lun") {
    return scratch.write(name,
                         program("port n: visible 0..9; port a: visible; var x: 0..9; " + body));
  }

  /// At both levels and in the export, it must behave like `plain`, which has no new forms.
  void expectLike(const std::string& body, const std::string& plain) {
    const std::string expected = file(plain, "plain.lun");
    for (const char* level : {"-O0", "-O1"}) {
      EXPECT_TRUE(areEquivalent(file(body), expected, "dpbranching", {level})) << body << level;
      ASSERT_EQ(lunsen({"compile", file(body), level, "-o", scratch.path("p.cwb")}).status, 0);
      EXPECT_TRUE(areEquivalent(scratch.path("p.cwb"), expected, "dpbranching")) << body << level;
    }
  }

  Scratch scratch;
};

TEST_F(Choices, HaveTheGraphsThatWereWorkedOutForThem) {
  for (const std::string name :
       {"guarded_choice", "mixed_choice", "choose_where", "ways_through"}) {
    for (const char* level : {"-O0", "-O1"}) {
      EXPECT_TRUE(areEquivalent(example(name + ".lun"), example(name + ".aut"),
                                name == "mixed_choice" ? "weak" : "branching", {level}))
          << name << level;
    }
  }
}

TEST_F(Choices, DeadlockAQueueWithOneWaitSet) {
  // 4 values of `held` and a flag for each thread, and one state to spare.
  const std::string queue = example("blocking_queue.lun");
  EXPECT_EQ(lunsen({"check", queue, "--no-reduce", "--max-states", "513"}).status, 1);
  EXPECT_EQ(lunsen({"check", queue, "-DP=3", "--no-reduce", "--max-states", "257"}).status, 0);
}

TEST_F(Choices, AddNoState) {
  const std::string body =
      "while true do either atomic await x < 9; x := x + 1 endatomic | atomic await x > 0; "
      "choose less in 0..9 where less < x do x := less endchoose endatomic endeither endwhile";
  EXPECT_THAT(lunsen({"check", file(body), "--no-reduce"}).out, HasSubstr("all 10 states"));
}

TEST_F(Choices, AreDecidedByASilentStepUnlessTheyBeginWithAGuard) {
  expectLike("either x := 1; await x = 0 | a! endeither", "when tau -> skip | a! -> skip endwhen");
  expectLike("either atomic x := 1; await x = 0 endatomic | a! endeither", "a!");
  expectLike("either either await x = 1 | n!1 endeither; n!2 | a! endeither",
             "when n!1 -> n!2 | a! -> skip endwhen");
}

TEST_F(Choices, TakeElseOnlyIfNothingIsOnOffer) {
  expectLike("either await x = 1; n!1 | await x = 0; n!0 else a! endeither", "n!0");
  expectLike("either await x = 1; n!1 | atomic x := 2; await false endatomic else n!x endeither",
             "n!0");
  expectLike("either either await x = 1 else n!1 endeither | a! endeither",
             "when tau -> n!1 | a! -> skip endwhen");
  // The first step is on offer, so the block has no way through.
  expectLike("atomic either await true; await false else skip endeither endatomic; a!", "skip");
}

TEST_F(Choices, CountAFaultAsAnOffer) {
  const std::string body = "either await 1 / x = 1 else a! endeither";
  expectLike(body, "skip");
  EXPECT_FALSE(verdicts({file(body)}).at("fault-free"));
}

TEST_F(Choices, RunLoopsAndCallsInOneStep) {
  const std::string body =
      "invariant Even = x mod 2 = 0; "
      "procedure add(k: in 0..9); if k > 0 -> x := x + 1; add(k - 1) else skip endif endproc; "
      "atomic add(4); while x < 8 do x := x + 1 endwhile endatomic; n!x";
  expectLike(body, "n!8");
  EXPECT_TRUE(verdicts({file(body)}).at("Even"));
}

TEST_F(Choices, WaitInsideABlockForAPathToAdmitACall) {
  expectLike(
      "path p; q end; procedure p; x := 1 endproc; procedure q; x := x + 1 endproc; "
      "atomic q endatomic par atomic p endatomic; n!x",
      "n!2");
}

TEST_F(Choices, GiveNoVerdictOnALoopThatNeverEnds) {
  for (const char* loop :
       {"while true do skip endwhile", "while x = 0 do either x := 1 | skip endeither endwhile"}) {
    const Outcome outcome = lunsen({"check", file(fmt::format("atomic {} endatomic", loop))});
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.out, Not(HasSubstr("holds")));
  }
}

TEST_F(Choices, LeaveTheirWordsFreeAsNames) {
  expectLike(
      "var either: 0..9 = 3; var where: 0..9 = 2; var endeither: 0..9 = 4; var endchoose: 0..9; "
      "procedure choose(k: in 0..9); n!k endproc; "
      "x := either mod where; choose(x); endchoose := endeither; n!endchoose; "
      "choose where in 5..6 where where = 5 do either n!where endeither endchoose",
      "n!1; n!4; n!5");
}

TEST_F(Choices, AreRefusedByStrictAndInMachines) {
  for (const std::string command :
       {"either skip endeither", "choose b in boolean do skip endchoose"}) {
    EXPECT_THAT(lunsen({"check", "--strict", scratch.write("s.lun", program(command))}).err,
                HasSubstr("--strict does not allow '" + command.substr(0, 6)));
    const std::string system =
        fmt::format("system S; machine M; state s: {} after 1 -> s; endmachine endsys", command);
    EXPECT_THAT(lunsen({"check", scratch.write("s.crsm", system)}).err,
                HasSubstr("a machine's command cannot hold 'either' or 'choose'"));
  }
}

TEST_F(Choices, WarnOfAnElseThatIsNeverTaken) {
  EXPECT_THAT(lunsen({"check", file("either x := 1 else skip endeither")}).err,
              HasSubstr("this 'else' is never taken"));
}

TEST_F(Choices, DoNotWarnOfGuardsThatOneStepReads) {
  const std::string body = "procedure q; if x = 0 -> x := 1 | x > 0 -> skip endif endproc; ";
  EXPECT_EQ(lunsen({"check", file(body + "atomic q endatomic par x := 2")}).err, "");
  EXPECT_THAT(lunsen({"check", file(body + "atomic q endatomic par q")}).err,
              HasSubstr("if-can-fault"));
}

TEST_F(Choices, ShowWhatWasChosenAndReplayIt) {
  const std::string model =
      file("invariant Small = x < 7; choose i in 0..9 where i mod 4 = 3 do x := i endchoose");
  const Outcome found = lunsen({"check", model});
  EXPECT_THAT(found.out, HasSubstr("i := 7"));
  const std::string saved = scratch.write("run.json", lunsen({"check", model, "--json"}).out);
  EXPECT_THAT(lunsen({"simulate", model, "--replay", saved}).out, HasSubstr("x := 7"));
}

TEST_F(Choices, SayWhatADeadlockWaitsFor) {
  EXPECT_THAT(lunsen({"check", file("port p; either await x = 1 | p? endeither")}).out,
              HasSubstr("waits until x = 1 or to receive on p, with x = 0"));
  EXPECT_THAT(lunsen({"check", file("atomic await x = 0; await x > 5 endatomic")}).out,
              HasSubstr("awaits x > 5, with x = 0"));
  EXPECT_THAT(lunsen({"check", file("choose i in 0..9 where i < x do skip endchoose")}).out,
              HasSubstr("waits for a way through 'choose i in 0..9 where i < x', with x = 0"));
}

TEST_F(Choices, RaceOnWhatAnElseHasRead) {
  const std::string body = "either await x = 1 else skip endeither par x := 1";
  EXPECT_THAT(lunsen({"races", file(body)}).out, HasSubstr("These accesses race"));
}

}  // namespace
}  // namespace lunsen::tests
