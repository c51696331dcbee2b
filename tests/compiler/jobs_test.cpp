#include <gmock/gmock.h>

#include "lunsen/compiler/driver/jobs/check.h"
#include "lunsen/compiler/driver/jobs/compare.h"
#include "lunsen/compiler/driver/jobs/minimise.h"
#include "lunsen/compiler/driver/jobs/simulate.h"
#include "lunsen/compiler/driver/registry.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

class Jobs : public testing::Test {
protected:
  static Verdicts verdictsOf(const CheckResult& result) {
    Verdicts known;
    for (const Finding& finding : result.findings.verdicts) {
      if (finding.holds) {
        known[finding.name] = *finding.holds;
      }
    }
    return known;
  }

  /// It sends 1 for ever.
  std::string sender() const {
    return scratch.write("sender.lun", program("type bit = 0..1; port c: visible bit; "
                                               "while true do c!1 endwhile"));
  }

  /// Its one run breaks the invariant at the second assignment, and then sends.
  std::string counter() const {
    return scratch.write("counter.lun",
                         program("type small = 0..3; port c: visible small; var x: small = 0; "
                                 "invariant Low = x < 2; x := 1; x := 2; c!x"));
  }

  Scratch scratch;
  Workspace workspace;
};

TEST(Registry, GivesEachLanguageAndExtensionOneFrontEnd) {
  for (const FrontEnd& frontEnd : frontEnds()) {
    EXPECT_EQ(&frontEndOf(frontEnd.language), &frontEnd);
    for (const std::string& extension : frontEnd.extensions) {
      EXPECT_EQ(&frontEndOf("model." + extension, {}), &frontEnd);
    }
  }
}

TEST_F(Jobs, CheckTheDefaultPropertiesOrWhatTheFileClaims) {
  const CheckResult result = runJob(CheckJob{.path = counter()}, workspace);
  EXPECT_EQ(verdictsOf(result),
            (Verdicts{{"Low", false}, {"deadlock-free", true}, {"fault-free", true}}));
  EXPECT_EQ(result.findings.allHold(), false);
  EXPECT_EQ(result.findings.verdicts.front().run->trace.ending, Ending::Violation);

  const std::string csp =
      scratch.write("p.csp", "channel a\nP = a -> STOP\nassert P :[deadlock free]\n");
  const CheckResult claimed = runJob(CheckJob{.path = csp}, workspace);
  ASSERT_EQ(claimed.findings.verdicts.size(), 1);
  EXPECT_THAT(claimed.findings.verdicts.front().run->trace.actions, testing::ElementsAre("a"));
}

TEST_F(Jobs, CheckTakesEitherSpellingAndSaysWhatItAssumes) {
  const CheckJob job{.path = sender(),
                     .formulas = {.texts = {"<<'c_1>>T", "<<d>>T"}, .linearTexts = {"G F c!1"}},
                     .fair = true};
  const CheckResult result = runJob(job, workspace);
  EXPECT_EQ(
      verdictsOf(result),
      (Verdicts{{"<<'c_1>>T", true}, {"<<d>>T", false}, {"G F c!1", true}, {"fault-free", true}}));
  EXPECT_EQ(result.findings.verdicts[0].fairness, ltl::Fairness::None);
  EXPECT_EQ(result.findings.verdicts[2].fairness, ltl::Fairness::Weak);
  EXPECT_THAT(render(workspace.diagnostics.takeWarnings()),
              testing::HasSubstr("never performs 'd'"));
}

TEST_F(Jobs, CheckPassesOnAVerdictBeforeItsRun) {
  std::vector<bool> hadRun;
  CheckListener listener;
  listener.onFinding = [&](const Findings& known) {
    if (known.verdicts.front().holds) {
      hadRun.push_back(known.verdicts.front().run != nullptr);
    }
  };
  runJob(CheckJob{.path = counter()}, workspace, listener);
  ASSERT_GE(hadRun.size(), 2);
  EXPECT_FALSE(hadRun[0]);
  EXPECT_TRUE(hadRun[1]);
}

TEST_F(Jobs, CheckKeepsAVerdictWhoseRunIsPastALimit) {
  CheckListener listener;
  listener.onFinding = [](const Findings& known) {
    if (known.verdicts.front().run) {
      throw LimitReached("too long");
    }
  };
  const CheckResult result = runJob(CheckJob{.path = counter()}, workspace, listener);
  const Finding& finding = result.findings.verdicts.front();
  EXPECT_EQ(finding.holds, false);
  EXPECT_EQ(finding.run, nullptr);
  EXPECT_THAT(finding.reasons, testing::ElementsAre(testing::HasSubstr("too long")));
}

TEST_F(Jobs, CheckNeverHoldsAfterALimit) {
  workspace.budget = Budget({.states = 5});
  const CheckResult result = runJob(CheckJob{.path = sample("bakery.lun")}, workspace);
  EXPECT_EQ(verdictsOf(result), Verdicts{});
  EXPECT_EQ(result.findings.allHold(), std::nullopt);
}

TEST_F(Jobs, CompareMatchesActionsAcrossLanguages) {
  const std::string ccs = scratch.write("p.cwb", "agent P = 'c_1.P;");
  const std::string csp = scratch.write("p.csp", "channel c: {0..1}\nMAIN = c.1 -> MAIN\n");
  for (const std::string& other : {ccs, csp}) {
    EXPECT_TRUE(runJob(CompareJob{.left = sender(), .right = other}, workspace).comparison.holds);
  }
  CompareJob job{.left = sender(), .right = scratch.write("nil.cwb", "agent P = 0;")};
  EXPECT_EQ(runJob(job, workspace).formulaText, "<<c!1>>T");
  job.hidden = {"c"};
  EXPECT_TRUE(runJob(job, workspace).comparison.holds);
}

TEST_F(Jobs, MinimiseHidesFirstAndRefusesAPreorder) {
  MinimiseJob job{.path = scratch.write("p.cwb", "agent P = a.b.P;")};
  EXPECT_EQ(runJob(job, workspace).quotient.stateCount(), 2);
  job.hidden = {"b"};
  EXPECT_EQ(runJob(job, workspace).quotient.stateCount(), 1);
  job.relation = Relation::Failures;
  EXPECT_THROW(runJob(job, workspace), InputError);
}

TEST_F(Jobs, SimulateEndsOnlyARandomRunAtAViolation) {
  const SimulateResult random =
      runJob(SimulateJob{.path = counter(), .run = {.seed = 1}}, workspace);
  EXPECT_TRUE(random.fails);
  EXPECT_THAT(random.trace.actions, testing::IsEmpty());

  SimulateJob job{.path = counter(), .run = {.trace = "c!2"}};
  const SimulateResult chosen = runJob(job, workspace);
  EXPECT_FALSE(chosen.fails);
  EXPECT_EQ(chosen.violations.size(), 1);
  job.run.trace = "c!2,c!2";
  EXPECT_THROW(runJob(job, workspace), ImpossibleTrace);
}

TEST_F(Jobs, RefuseADefineThatNamesNoConstant) {
  const LoadOptions load{.defines = {"N=2"}};
  const std::string path = sender();
  EXPECT_THROW(runJob(CheckJob{path, load}, workspace), InputError);
  EXPECT_THROW(runJob(CompareJob{path, path, load}, workspace), InputError);
  EXPECT_THROW(runJob(MinimiseJob{path, load}, workspace), InputError);
  EXPECT_THROW(runJob(SimulateJob{path, load}, workspace), InputError);
}

}  // namespace
}  // namespace lunsen::tests
