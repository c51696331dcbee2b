#include <array>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/mpirun.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

using testing::HasSubstr;
using testing::Not;

class Distributed : public testing::Test {
protected:
  void SetUp() override {
    if (!LUNSEN_HAS_MPI) {
      GTEST_SKIP() << "MPI was not found";
    }
  }

  Outcome onRanks(unsigned ranks, const std::string& arguments) const {
    return scratch_.shell(mpirun(ranks) + "lunsen " + arguments + " --distributed");
  }

  Scratch scratch_;
};

class DistributedOver : public Distributed, public testing::WithParamInterface<unsigned> {};

// Each stage is empty or holds one of three values.
TEST_P(DistributedOver, RanksCountAndWriteWhatOneProcessDoes) {
  const std::string model = scratch_.write("model.lun", pipeline(7).lunsen);
  const Outcome outcome = onRanks(GetParam(), "explore model.lun --json -o shared.aut");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["states"], 16'384);
  EXPECT_EQ(nlohmann::json::parse(outcome.out), answer({"explore", model}));
  EXPECT_EQ(answer({"explore", scratch_.path("shared.aut")}), answer({"explore", model}));
  EXPECT_TRUE(areEquivalent(scratch_.path("shared.aut"), model, "strong"));
}

TEST_P(DistributedOver, RanksGiveTheVerdictsOfOneProcess) {
  for (const std::string& job :
       {sample("filter.lun") + " -D N=4", sample("philosophers.lun") + " -D N=9 --no-reduce"}) {
    const Outcome outcome = onRanks(GetParam(), "check " + job);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.out, scratch_.shell("lunsen check " + job).out);
  }
}

TEST_P(DistributedOver, RanksPutAShortestCounterexampleTogether) {
  const std::string job = sample("philosophers_deadlock.lun") + " -D N=9 --no-reduce --json";
  const Outcome outcome = onRanks(GetParam(), "check " + job + " -o run.json");
  ASSERT_EQ(outcome.status, 1) << outcome.err;
  const auto deadlockIn = [](const std::string& text) {
    nlohmann::json results = nlohmann::json::parse(text)["results"];
    return results[results.size() - 2].at("counterexample");
  };
  const nlohmann::json shared = deadlockIn(outcome.out);
  const nlohmann::json alone = deadlockIn(scratch_.shell("lunsen check " + job).out);
  EXPECT_GT(nlohmann::json::parse(outcome.out)["states"], 10'000);
  EXPECT_EQ(shared["steps"].size(), alone["steps"].size());
  EXPECT_EQ(shared["threads"], alone["threads"]);
  EXPECT_EQ(answer({"simulate", sample("philosophers_deadlock.lun"), "--replay",
                    scratch_.path("run.json")})["run"]["ending"],
            "deadlock");
}

INSTANTIATE_TEST_SUITE_P(Ranks, DistributedOver, testing::Values(1U, 2U, 4U));

// Each agent has five states, and its terms are numbered as they are met.
TEST_F(Distributed, RanksAgreeOnTheTermsOfCcs) {
  scratch_.write("wide.cwb", "A = a.(b.0 | c.0); All = A | A | A | A | A | A;");
  EXPECT_THAT(onRanks(4, "explore wide.cwb").out, HasSubstr("15,625 states"));
}

TEST_F(Distributed, FourRanksFinishWhereOneRunsOutOfMemory) {
  if (LUNSEN_SANITIZE) {
    GTEST_SKIP() << "the sanitizers' own memory would count";
  }
  scratch_.write("model.lun", pipeline(11).lunsen);
  const std::string job = "check model.lun --no-reduce --max-memory 60M";
  EXPECT_THAT(onRanks(1, job).out, HasSubstr("reached the memory limit"));
  EXPECT_THAT(onRanks(4, job).out, HasSubstr("searched all 4,194,304 states"));
}

TEST_F(Distributed, AKilledRankNeverEndsInHolds) {
  scratch_.write("model.lun", pipeline(14).lunsen);
  // Each rank's shell notes its process id. Rank 1 is killed once the search has begun.
  scratch_.write("rank.sh",
                 "echo $$ > pid$OMPI_COMM_WORLD_RANK; exec lunsen check model.lun --distributed "
                 "--no-reduce -v --timeout 60");
  const Outcome outcome = scratch_.shell(mpirun(2) +
                                         "sh rank.sh 2> log & job=$!; "
                                         "until grep -qs loaded log || ! kill -0 $job; do sleep "
                                         "0.1; done; sleep 0.3; kill -KILL $(cat pid1); wait $job");
  EXPECT_THAT(readFile(scratch_.path("log")), HasSubstr("loaded"));
  EXPECT_NE(outcome.status, 0);
  EXPECT_THAT(outcome.out, Not(HasSubstr("holds")));
}

TEST_F(Distributed, WhatStopsOneRankIsToldByTheFirst) {
  scratch_.write("model.lun", pipeline(9).lunsen);
  scratch_.write("other.lun", pipeline(8).lunsen);
  const auto besideRank0 = [&](const std::string& arguments) {
    const char* const job = "lunsen check --distributed --no-reduce";
    return scratch_.shell(
        fmt::format("{0}{1} model.lun : -n 1 {1} {2}", mpirun(1), job, arguments));
  };
  const Outcome limited = besideRank0("model.lun --max-states 50000");
  EXPECT_EQ(limited.status, 3);
  EXPECT_THAT(limited.out, HasSubstr("deadlock-free: unknown"));
  EXPECT_THAT(limited.out, HasSubstr("reached the limit of 50,000 states, on rank 1"));
  const Outcome lost = besideRank0("missing.lun");
  EXPECT_EQ(lost.status, 2);
  EXPECT_THAT(lost.err, HasSubstr("missing.lun: error: cannot open this file"));
  EXPECT_THAT(besideRank0("other.lun").err, HasSubstr("rank 1 has another model"));
}

TEST_F(Distributed, OtherJobsAreRefusedByName) {
  const std::string lock = sample("peterson.lun");
  const std::vector<std::array<std::string, 2>> cases{
      {"minimise " + lock, "'minimise'"},
      {"check " + lock + " " + sample("mutex.mu"), "a formula"},
      {"explore " + lock + " -o graph.svg", "a .svg file"},
      {"check " + sample("dining.csp"), "a .csp model"}};
  for (const auto& [job, name] : cases) {
    const Outcome outcome = onRanks(2, job);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr("the ranks cannot share the work on " + name));
  }
}

TEST_F(Distributed, TheFormulasOfAProgramAreLeftOutWithAWarning) {
  scratch_.write("model.lun", program("invariant Safe = true; ltl Never = false; skip"));
  const Outcome outcome = onRanks(2, "check model.lun");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, HasSubstr("Safe: holds"));
  EXPECT_THAT(outcome.err, HasSubstr("'Never' is not checked"));
}

TEST(WithoutMpi, TheProgramRunsAndSaysWhatIsMissing) {
  const Scratch scratch;
  std::filesystem::copy_file(LUNSEN_PROGRAM, scratch.path("alone"));
  EXPECT_THAT(scratch.shell("ldd alone").out,
              testing::AllOf(HasSubstr("libc"), Not(HasSubstr("mpi"))));
  EXPECT_EQ(scratch.shell("./alone check " + sample("peterson.lun")).status, 0);
  const Outcome outcome = scratch.shell("./alone check --distributed " + sample("peterson.lun"));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("MPI is not available"));
}

}  // namespace
}  // namespace lunsen::tests
