#include "lunsen/compiler/lunsen/expand/basic_ccs.h"

#include <numeric>

#include <llvm/ADT/SetVector.h>

#include "lunsen/compiler/lunsen/expand/closure.h"
#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {
namespace {

using tccs::Automaton;

/// Whole registers read best, so the reachable states are consulted only where those are too large,
/// or hold values that never meet and on which a loop would not end.
tccs::Automata automataOf(tccs::Expansion& expansion, const tccs::Spelling& spell, Budget& budget) {
  std::exception_ptr obstacle;
  try {
    return closeOverValues(expansion, spell, budget);
  } catch (const InputError&) {
    obstacle = std::current_exception();
  } catch (const EndlessStep&) {
    obstacle = std::current_exception();
  }
  if (std::optional<tccs::Automata> exact = followReachableStates(expansion, spell, budget)) {
    return std::move(*exact);
  }
  std::rethrow_exception(obstacle);
}

/// States that differed only in values that turn out not to matter become one agent.
Partition equalStates(const Automaton& automaton, bool merge, Budget& budget) {
  Lts lts;
  for (const Automaton::State& state : automaton.states) {
    for (const auto& [action, target] : state.summands) {
      lts.addEdge(idAt<Label>(2 * indexOf(action.name) + (action.isCoName ? 1 : 0)), target);
    }
    lts.endState();
  }
  if (merge) {
    return equivalenceClasses(lts, Equivalence::Strong, budget);
  }
  Partition apart{std::vector<std::uint32_t>(lts.stateCount()), lts.stateCount()};
  std::iota(apart.classOf.begin(), apart.classOf.end(), 0);
  return apart;
}

/// Returns the initial agent.
ccs::AgentId addAgents(ccs::System& system, const Automaton& automaton,
                       const Partition& partition) {
  std::vector<std::optional<ccs::AgentId>> agentOfClass(partition.classCount);
  std::vector<std::pair<ccs::AgentId, const Automaton::State*>> representatives;
  for (std::size_t state = 0; state < automaton.states.size(); ++state) {
    if (std::optional<ccs::AgentId>& agent = agentOfClass[partition.classOf[state]]; !agent) {
      agent = system.agents.add({automaton.states[state].name});
      representatives.emplace_back(*agent, &automaton.states[state]);
    }
  }
  for (const auto& [agent, state] : representatives) {
    llvm::SetVector<ccs::TermId, std::vector<ccs::TermId>, std::set<ccs::TermId>> summands;
    for (const auto& [action, target] : state->summands) {
      summands.insert(
          system.terms.prefix(action, system.terms.call(*agentOfClass[partition.classOf[target]])));
    }
    system.agents[agent].body = system.terms.sum(summands.takeVector());
  }
  const ccs::AgentId initial = representatives.front().first;
  system.agents[initial].comment = automaton.description;
  return initial;
}

}  // namespace

ccs::System toBasicCcs(tccs::Expansion& expansion, const tccs::Spelling& spell, Budget& budget) {
  tccs::Automata automata = automataOf(expansion, spell, budget);
  ccs::System system{std::move(automata.names)};
  std::vector<ccs::TermId> components;
  for (const Automaton& automaton : automata.all) {
    if (!automaton.states.front().summands.empty()) {
      const Partition partition = equalStates(automaton, expansion.program().optimised, budget);
      components.push_back(system.terms.call(addAgents(system, automaton, partition)));
    }
  }
  ccs::TermId whole = system.terms.parallel(components);
  if (!automata.internal.empty()) {
    whole = system.terms.restrict(whole, system.sets.intern(automata.internal));
  }
  system.agents.add({expansion.program().name, whole, "The program"});
  return system;
}

}  // namespace lunsen
