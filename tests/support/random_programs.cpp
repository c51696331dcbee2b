#include "lunsen/tests/support/random_programs.h"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/tests/support/program_generator.h"

namespace lunsen::tests {

void forEachProgram(unsigned shard, unsigned usualCount, const ProgramTest& test) {
  const unsigned count = seedCount(usualCount);
  unsigned tried = 0;
  for (unsigned seed = shard * count; seed < (shard + 1) * count && !testing::Test::HasFailure();
       ++seed) {
    const std::string text = randomProgram(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text));
    Workspace workspace{.budget = Budget({.states = 100'000})};
    const std::vector predicates{
        workspace.sources.add("first", "v1").whole(),
        workspace.sources.add("second", seed % 4 == 1 ? "at(here)" : "v2 = low").whole()};
    Dice dice(seed);
    try {
      // Without predicates the optimiser has the most to do.
      const bool hasPredicates = seed % 8 < 4;
      const std::span used(predicates.data(), hasPredicates ? predicates.size() : 0);
      test(compileLunsen(workspace.sources.add("random.lun", text), used, {}, workspace), workspace,
           dice);
      ++tried;
    } catch (const LimitReached&) {
      continue;
    } catch (const std::exception& error) {
      ASSERT_THAT(error.what(), testing::HasSubstr("the Workbench text would have more than"));
    }
  }
  EXPECT_GT(tried, count / 2);
}

}  // namespace lunsen::tests
