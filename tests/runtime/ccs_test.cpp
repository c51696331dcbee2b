#include <gmock/gmock.h>

#include "lunsen/runtime/ccs/to_network.h"
#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/network/network_space.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {
namespace {

using namespace ccs;

/// Three sequential agents in parallel, with one name restricted.
TermId randomNetwork(System& system, Dice& dice) {
  constexpr unsigned agents = 6;
  const auto call = [&] { return system.terms.call(idAt<AgentId>(dice.below(agents))); };
  for (unsigned agent = 0; agent < agents; ++agent) {
    std::vector<TermId> summands(dice.below(4));
    for (TermId& summand : summands) {
      const Action action =
          parseAction(dice.pick<std::string>({"a", "'a", "b", "'b", "tau"}), system.names);
      summand = system.terms.prefix(action, call());
    }
    system.agents.add({"A", system.terms.sum(summands)});
  }
  const TermId parallel = system.terms.parallel(std::vector{call(), call(), call()});
  return system.terms.restrict(parallel, system.sets.intern({system.names.visible("a")}));
}

TEST(Ccs, TheFlatNetworkAgreesWithTheRulesForTerms) {
  Budget budget;
  for (unsigned seed = 0; seed < seedCount(300); ++seed) {
    Dice dice(seed);
    System system;
    const TermId flat = randomNetwork(system, dice);
    // An empty relabelling changes nothing, but keeps the term from being split.
    const TermId whole = system.terms.relabel(flat, system.relabellings.intern({}));
    Network split = toNetwork(system, flat, budget);
    Network unsplit = toNetwork(system, whole, budget);
    ASSERT_EQ(split.processes.size(), 3);
    ASSERT_EQ(unsplit.processes.size(), 1);
    ASSERT_TRUE(equivalent(explore(*makeStateSpace(std::move(split)), budget),
                           explore(*makeStateSpace(std::move(unsplit)), budget),
                           Equivalence::Strong, budget))
        << seed;
  }
}

}  // namespace
}  // namespace lunsen::tests
