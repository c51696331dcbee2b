#include <numeric>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/compiler/lunsen/symmetry/folder.h"
#include "lunsen/runtime/space/search.h"
#include "lunsen/tests/support/symmetric_programs.h"
#include "lunsen/tests/support/twins.h"
#include "lunsen/tests/support/verdict_twins.h"

namespace lunsen::tests {
namespace {

using symmetry::Folding;
using symmetry::Permutation;

using AlikeTest = std::function<void(const Compilation&, Budget&, Dice&)>;

void forEachAlikeProgram(Likeness likeness, unsigned usualCount, const AlikeTest& test) {
  const unsigned count = seedCount(usualCount);
  unsigned tried = 0;
  for (unsigned seed = 0; seed < count && !testing::Test::HasFailure(); ++seed) {
    Dice dice(3 * seed + indexOf(likeness));
    const std::string text = randomSymmetricProgram(dice, likeness);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, text.substr(text.find("invariant"))));
    Workspace workspace{.budget = Budget({.states = 30'000})};
    const std::vector predicates{
        workspace.sources.add("first", "flag").whole(),
        workspace.sources.add("second", seed % 2 == 0 ? "owner = NONE" : "busy[1]").whole()};
    try {
      const LoadOptions options{.watchesRaces = seed % 4 == 0};
      test(compileLunsen(workspace.sources.add("alike.lun", text), predicates, options, workspace),
           workspace.budget, dice);
      ++tried;
    } catch (const LimitReached&) {
      continue;
    }
  }
  EXPECT_GT(tried, count / 2);
}

/// On the first predicate and the invariant.
const Focus usualFocus{{Proposition{0}, Proposition{2}}};

/// Swaps of neighbours give every permutation, so these stand for the whole group.
bool commutesEverywhere(StateSpace& space, const Folding& folding, Budget& budget) {
  constexpr State mostTried = 1500;
  Search search(space, budget);
  while (search.stateCount() < mostTried && search.advance()) {
  }
  for (const std::vector<symmetry::Point>& points : folding.group) {
    for (std::size_t place = 1; place < points.size(); ++place) {
      Permutation swap(folding.symmetry->pointCount());
      std::iota(swap.begin(), swap.end(), 0);
      std::swap(swap[points[place - 1]], swap[points[place]]);
      for (State state = 0; state < search.stateCount(); ++state) {
        if (!commutesAt(search.copyOf(state), swap, space, folding)) {
          return false;
        }
      }
    }
  }
  return true;
}

class RandomSymmetry : public testing::TestWithParam<Likeness> {};

TEST_P(RandomSymmetry, IsOneOfTheCompiledSystem) {
  unsigned whole = 0;
  forEachAlikeProgram(
      GetParam(), 150, [&](const Compilation& compilation, Budget& budget, Dice& /*dice*/) {
        const auto folder = folderOf(compilation, ts::UseOfNativeCode::OnceItPays, budget);
        const Folding folding =
            folder->space() != nullptr ? folder->foldingFor(usualFocus) : Folding();
        if (GetParam() == Likeness::Symmetric) {
          // An initial value may have to stay.
          EXPECT_THAT(folding.group, testing::Not(testing::IsEmpty()))
              << testing::PrintToString(folder->fold(usualFocus).notes);
        }
        EXPECT_TRUE(folding.group.empty() || commutesEverywhere(*folder->space(), folding, budget));
        whole += testing::Value(folding.group, testing::Contains(testing::SizeIs(3))) ? 1 : 0;
      });
  EXPECT_GE(whole, GetParam() == Likeness::Symmetric ? 130 : 0);
}

TEST_P(RandomSymmetry, ChangesNoVerdictAndGivesRealRuns) {
  unsigned folded = 0;
  forEachAlikeProgram(
      GetParam(), 80, [&](const Compilation& compilation, Budget& budget, Dice& dice) {
        const auto model = makeModel(compilation, budget);
        std::vector<Property> properties = model->invariants();
        properties.insert(properties.end(),
                          {{Property::Kind::DeadlockFree}, {Property::Kind::FaultFree}});
        if (const std::optional<Proposition> raceFreedom = model->raceFreedom()) {
          properties.push_back({Property::Kind::RaceFree, "", *raceFreedom});
        }
        folded += expectSameOnTheFly(*model, properties, ltl::Fairness::None, budget).usedSymmetry
                      ? 1
                      : 0;

        for (Property& property : properties) {
          property = {.kind = Property::Kind::Linear,
                      .linear = randomLinearFormula(dice, {"enter!0", "tick!"}, 2)};
        }
        using enum ltl::Fairness;
        expectSameOnTheFly(*model, properties, dice.pick<ltl::Fairness>({None, None, Weak, Strong}),
                           budget);
      });
  EXPECT_GT(folded, 10);
}

INSTANTIATE_TEST_SUITE_P(Programs, RandomSymmetry,
                         testing::Values(Likeness::Symmetric, Likeness::Nearly, Likeness::Not));

// Each mutant forgets one thing that a permutation must do.
TEST(RandomSymmetryMutants, AreCaughtByTheTestAndByTheTrial) {
  using Mutation = std::function<void(symmetry::Symmetry&)>;
  const std::vector<Mutation> mutations{[](symmetry::Symmetry& mutant) {
                                          for (symmetry::Family& family : mutant.families) {
                                            family.coding.reset();
                                          }
                                        },
                                        [](symmetry::Symmetry& mutant) {
                                          for (symmetry::Cell& cell : mutant.cells) {
                                            cell.guards.clear();
                                          }
                                        }};
  for (const Mutation& mutate : mutations) {
    unsigned caught = 0;
    unsigned caughtInTrial = 0;
    forEachAlikeProgram(Likeness::Symmetric, 20,
                        [&](const Compilation& compilation, Budget& budget, Dice& /*dice*/) {
                          const auto folder =
                              folderOf(compilation, ts::UseOfNativeCode::OnceItPays, budget);
                          Folding folding = folder->foldingFor(usualFocus);
                          symmetry::Symmetry mutant = *folding.symmetry;
                          mutate(mutant);
                          folding.symmetry = std::make_shared<symmetry::Symmetry>(mutant);
                          caught += commutesEverywhere(*folder->space(), folding, budget) ? 0 : 1;
                          caughtInTrial += survivesTrial(*folder->space(), folding, budget) ? 0 : 1;
                        });
    EXPECT_GT(caught, 0);
    EXPECT_GE(caughtInTrial, caught);
  }
}

}  // namespace
}  // namespace lunsen::tests
