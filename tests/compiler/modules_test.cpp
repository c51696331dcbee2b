#include <fmt/format.h>

#include "lunsen/tests/support/program_fixture.h"

namespace lunsen::tests {
namespace {

using Modules = ProgramFixture;
using SyncLibrary = ProgramFixture;

TEST_F(Modules, AreTakenInOnce) {
  scratch.write("stock.lun", "module Stock; var held: 0..9 = 1; endmodule;");
  scratch.write("shop.lun",
                "module Shop; use stock; procedure buy; held := held + 2 endproc; endmodule;");
  expectRunAndExport("use shop, stock; port n: visible 0..9; buy; n!held", "n!3");
}

TEST_F(Modules, HaveTheirErrorsShownWithTheChainOfUse) {
  scratch.write("inner.lun", "module Inner;\nvar x: boolean = 3;\nendmodule;");
  scratch.write("outer.lun", "module Outer;\n\nuse inner;\nendmodule;");
  for (const char* place : {"inner.lun:2:", "outer.lun:3\n", "p.lun:1\n"}) {
    expectError("use outer; skip", place);
  }
}

TEST_F(Modules, MayNotFormACycleOrBeMissing) {
  scratch.write("a.lun", "module A; use b; endmodule;");
  scratch.write("b.lun", "module B; use a; endmodule;");
  expectError("use a; skip", "a uses b uses a");
  expectError("use nowhere; skip", "there is no module named 'nowhere'");
}

TEST_F(Modules, AreNamedInRuns) {
  scratch.write("shop.lun", "module Shop;\nprocedure sell;\nassert false\nendproc;\nendmodule;");
  expectFailure("use shop; sell", "shop.lun:3");
}

TEST_F(SyncLibrary, YieldsToTheProgramsOwnNames) {
  expectRun(
      "use sync; port n: visible 0..9; procedure lock(x: in 0..9); n!x endproc; "
      "var c: condition; var m: mutex; var ok: boolean; lock(4); try_lock(m, ok); unlock(m)",
      "n!4");
}

TEST_F(SyncLibrary, AMutexExcludes) {
  const std::string start = "use sync; var m: mutex; invariant One = count(cs) <= 1; ";
  expectVerdict(start + "parfor i in 1..3 do lock(m); cs: skip; unlock(m) endfor", "One", true);
  expectVerdict(start + "parfor i in 1..3 do lock(m); unlock(m); cs: skip endfor", "One", false);
}

TEST_F(SyncLibrary, ARunSaysWhoHoldsTheLock) {
  expectFailure(
      "use sync; var m, k: mutex; procedure run(i: in 1..2); "
      "if i = 1 then lock(m); lock(k) else lock(k); lock(m) endif; unlock(m); unlock(k) endproc; "
      "run(1) par run(2)",
      "p.lun:1  waits for m, which run(1) holds");
}

TEST_F(SyncLibrary, AMisuseIsAFault) {
  const std::string start = "use sync; var m: mutex; var c: condition; var l: rwlock; ";
  expectFailure(start + "unlock(m)", "'unlock(m)' is a misuse: the mutex is free");
  expectFailure(start + "lock(m); lock(m)", "holds the mutex already");
  expectFailure(start + "lock(m); unlock(m) par skip", "another thread holds the mutex");
  expectFailure(start + "wait(c, m)", "'wait(c, m)' is a misuse");
  expectFailure(start + "read_lock(l); write_unlock(l)", "does not hold the lock for writing");
}

TEST_F(SyncLibrary, ASignalWakesOneAndIsNotRemembered) {
  const auto body = [](const std::string& wake) {
    return "use sync; var m: mutex; var c: condition; "
           "parfor i in 1..2 do lock(m); wait(c, m); unlock(m) endfor par begin " +
           wake + " end";
  };
  expectVerdict(body("await size(c) = 2; broadcast(c)"), "deadlock-free", true);
  expectVerdict(body("await size(c) = 2; signal(c); signal(c)"), "deadlock-free", true);
  expectVerdict(body("await size(c) = 2; signal(c)"), "deadlock-free", false);
  expectVerdict(body("broadcast(c)"), "deadlock-free", false);
  expectVerdict(body("skip"), "deadlock-free", true, {"-D", "SPURIOUS_WAKEUPS=true"});
}

TEST_F(SyncLibrary, ReadersShareAndWritersDoNot) {
  const std::string body =
      "use rwlock; var l: rwlock; invariant Alone = at(w) implies count(w) + count(r) = 1; "
      "invariant Single = count(r) <= 1; "
      "parfor i in 1..2 do read_lock(l); r: skip; read_unlock(l); "
      "write_lock(l); w: skip; write_unlock(l) endfor";
  expectVerdict(body, "Alone", true);
  expectVerdict(body, "Single", false);
}

TEST_F(SyncLibrary, ABarrierKeepsRoundsTogether) {
  const std::string body =
      "use barrier; var b: barrier; var done: array[1..3] of 0..3; "
      "invariant Close = forall i in 1..3, j in 1..3: done[i] <= done[j] + 1; "
      "parfor i in 1..3 do for k in 1..3 do done[i] := k; barrier_wait(b, 3) endfor endfor";
  expectVerdict(body, "Close", true);
  expectVerdict(body, "deadlock-free", true);
}

TEST_F(SyncLibrary, AFutexSleepsOnlyOnTheExpectedValue) {
  const std::string start = "use futex; var f: futex; futex_wait(f, 0) par ";
  expectVerdict(start + "begin f.value := 1; futex_wake(f) end", "deadlock-free", true);
  expectVerdict(start + "begin futex_wake(f); f.value := 1 end", "deadlock-free", false);
}

TEST_F(SyncLibrary, ReadModifyWriteIsOneStep) {
  expectRunAndExport(
      "use sync; port n: visible 0..9; var x: 0..9; "
      "procedure add; var old: 0..9; var ok: boolean; fetch_add(x, 1, old); "
      "repeat old := x; cas(x, old, min(old + 2, 9), ok) until ok endproc; "
      "var y: 0..9; var s: semaphore = 1; down(s); up(s); swap(x, 1, y); add; n!x; n!y",
      "n!4 n!0");
  expectVerdict(
      "use sync; var x: 0..2; procedure add; var old: 0..2; fetch_add(x, 1, old) endproc; "
      "add par add; assert x = 2",
      "fault-free", true);
}

TEST_F(SyncLibrary, TakesASettingFromTheProgram) {
  const std::string body = "use sync; var m: mutex; var c: condition; lock(m); wait(c, m)";
  expectVerdict(body, "deadlock-free", false);
  expectVerdict("const SPURIOUS_WAKEUPS = true; " + body, "deadlock-free", true);
}

TEST_F(SyncLibrary, ACallIsIdleAsAWhole) {
  const std::string start =
      "use sync; var m: mutex; var c: condition; var f: futex; var b: barrier; ";
  for (const std::string call : {"wait(c, m)", "futex_wait(f, 0)", "barrier_wait(b, 2)"}) {
    expectVerdict(fmt::format("{}lock(m); {}", start, call), "deadlock-free", false);
    expectVerdict(fmt::format("{}lock(m); idle {}", start, call), "deadlock-free", true);
  }
  expectVerdict(start + "idle begin lock(m); wait(c, m) end", "deadlock-free", false);
}

TEST_F(SyncLibrary, ACallThatWaitsForEverHasNotRun) {
  const std::string model = file(
      "use sync; var s, t: semaphore;\nup(t);\nloop atomic\nbreak\nendatomic endloop;\n"
      "atomic\ndown(t)\nendatomic;\ndown(s) par up(t)");
  const nlohmann::json unrun = answer({"check", model, "--coverage"})["never_run"];
  ASSERT_EQ(unrun.size(), 1) << unrun;
  EXPECT_EQ(unrun[0]["line"], 9);
}

TEST_F(Modules, HaveTheirTextInTheReport) {
  scratch.write("shop.lun",
                "module Shop;\n-- sold out\nprocedure sell; assert false endproc;\nendmodule;");
  EXPECT_EQ(lunsen({"check", file("use shop; sell"), "-o", scratch.path("run.html")}).status, 1);
  EXPECT_THAT(readFile(scratch.path("run.html")), testing::HasSubstr("sold out"));
}

}  // namespace
}  // namespace lunsen::tests
