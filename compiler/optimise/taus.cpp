#include <set>

#include "lunsen/compiler/optimise/passes.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::tccs {
namespace {

Components silentCycles(const Program& program) {
  Graph silent;
  for (const Agent& agent : program.agents) {
    if (agent.kind == Agent::Kind::Branch || agent.isLoneTau()) {
      for (const Arm& arm : agent.arms) {
        silent.addEdge(indexOf(arm.next.agent));
      }
    }
    silent.endVertex();
  }
  return stronglyConnectedComponents(silent);
}

/// For each agent, the labels at which a thread that calls it may come to rest. Two are as good as
/// many, so no more are kept.
Table<AgentId, std::set<MarksId>> restingMarks(const Program& program) {
  Table<AgentId, std::set<MarksId>> marks(program.agents.size());
  Table<AgentId, std::vector<AgentId>> branchesInto(program.agents.size());
  std::vector<std::pair<AgentId, MarksId>> pending;
  for (const AgentId id : program.agents.ids()) {
    const Agent& agent = program.agents[id];
    if (agent.kind != Agent::Kind::Branch) {
      pending.emplace_back(id, agent.marks);
      continue;
    }
    for (const Arm& arm : agent.arms) {
      branchesInto[arm.next.agent].push_back(id);
    }
  }
  while (!pending.empty()) {
    const auto [id, found] = pending.back();
    pending.pop_back();
    if (marks[id].size() < 2 && marks[id].insert(found).second) {
      for (const AgentId branch : branchesInto[id]) {
        pending.emplace_back(branch, found);
      }
    }
  }
  return marks;
}

}  // namespace

void removeTaus(Program& program, Budget& budget) {
  const Components cycles = silentCycles(program);
  const Table<AgentId, std::set<MarksId>> marks = restingMarks(program);
  for (const AgentId id : program.agents.ids()) {
    Agent& agent = program.agents[id];
    if (agent.isLoneTau() && !cycles.onCycle(indexOf(id)) &&
        marks[agent.arms.front().next.agent] == marks[id]) {
      agent.kind = Agent::Kind::Branch;
      agent.arms.front().prefix.reset();
    }
    budget.spend();
  }
}

}  // namespace lunsen::tccs
