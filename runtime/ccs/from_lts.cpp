#include "lunsen/runtime/ccs/from_lts.h"

namespace lunsen::ccs {

System fromLts(const Lts& lts, const std::function<std::string(const std::string&)>& spell) {
  System system;
  Table<Label, Action> actions;
  for (const Label label : lts.labels.ids()) {
    actions.add(label == Label::Tau ? Action{}
                                    : parseAction(spell(lts.labels[label]), system.names));
  }
  const State count = lts.stateCount();
  const auto agentOf = [&](State state) {
    return idAt<AgentId>((std::size_t{state} + count - lts.initial - 1) % count);
  };
  system.agents = Table<AgentId, Agent>(count);
  for (State state = 0; state < count; ++state) {
    std::vector<TermId> summands;
    for (const Edge edge : lts.edges(state)) {
      summands.push_back(
          system.terms.prefix(actions[edge.label], system.terms.call(agentOf(edge.target))));
    }
    system.agents[agentOf(state)] = {std::to_string(state), system.terms.sum(summands)};
  }
  return system;
}

}  // namespace lunsen::ccs
