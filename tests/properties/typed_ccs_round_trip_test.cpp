#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/dice.h"
#include "lunsen/tests/support/program_generator.h"
#include "lunsen/tests/support/tool.h"

namespace lunsen::tests {
namespace {

class PrintedTypedCcs : public testing::TestWithParam<std::string> {};

TEST_P(PrintedTypedCcs, ReadsBackToAStronglyBisimilarModel) {
  const Scratch scratch;
  const unsigned count = seedCount(120);
  unsigned compared = 0;
  for (unsigned seed = 0; seed < count && !HasFailure(); ++seed) {
    const std::string text = randomProgram(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    const std::string source = scratch.write("p.lun", text);
    const Outcome printed = lunsen({"compile", source, "--emit", "tccs", GetParam()});
    if (printed.status != 0) {
      continue;
    }
    const Outcome outcome = lunsen({"compare", source, scratch.write("p.tccs", printed.out),
                                    "--equiv", "strong", "--max-states", "5000", GetParam()});
    EXPECT_THAT(outcome.status, testing::AnyOf(0, 3)) << outcome.out << outcome.err << printed.out;
    compared += outcome.status == 0 ? 1 : 0;
  }
  EXPECT_GT(compared, count / 2);
}

INSTANTIATE_TEST_SUITE_P(With, PrintedTypedCcs, testing::Values("-O0", "-O1", "--memory=tso"));

}  // namespace
}  // namespace lunsen::tests
