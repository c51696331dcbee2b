#include <set>

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::tccs {
namespace {

bool isSilent(const Agent& agent) {
  return agent.kind == Agent::Kind::Branch || agent.isLoneTau();
}

Graph silentCalls(const Program& program) {
  Graph silent;
  for (const Agent& agent : program.agents) {
    if (isSilent(agent)) {
      for (const Arm& arm : agent.arms) {
        silent.addEdge(indexOf(arm.next.agent));
      }
    }
    silent.endVertex();
  }
  return silent;
}

/// Each silent loop has a call that leads back. Marks what comes from there up to the first taus.
Table<AgentId, bool> loopOpenings(const Program& program, const Graph& silent,
                                  const Components& loops) {
  Table<AgentId, bool> opensLoop(program.agents.size());
  std::vector<Graph::Vertex> pending;
  const auto follow = [&](Graph::Vertex source, Graph::Vertex target) {
    if (loops.of[source] == loops.of[target] && !opensLoop[idAt<AgentId>(target)]) {
      opensLoop[idAt<AgentId>(target)] = true;
      pending.push_back(target);
    }
  };
  for (Graph::Vertex source = 0; source < silent.size(); ++source) {
    for (const Graph::Vertex target : silent.successors(source)) {
      if (target <= source) {
        follow(source, target);
      }
    }
  }
  while (!pending.empty()) {
    const Graph::Vertex source = pending.back();
    pending.pop_back();
    if (program.agents[idAt<AgentId>(source)].kind == Agent::Kind::Branch) {
      for (const Graph::Vertex target : silent.successors(source)) {
        follow(source, target);
      }
    }
  }
  return opensLoop;
}

/// Marks the taus that stay to guard the silent loops. Expansion skips them, and handles all the
/// parameters at each. So where the loops hold very many, only enough stay to guard every one.
Table<AgentId, bool> loopGuards(const Program& program, Budget& budget) {
  constexpr std::size_t mostTausInLoops = 1000;
  const Graph silent = silentCalls(program);
  const Components loops = stronglyConnectedComponents(silent, budget);
  Table<AgentId, bool> isTauInLoop;
  for (const AgentId id : program.agents.ids()) {
    isTauInLoop.add(program.agents[id].isLoneTau() && loops.onCycle(indexOf(id)));
  }
  const std::size_t count = std::ranges::count(isTauInLoop, true);
  return count > mostTausInLoops ? loopOpenings(program, silent, loops) : isTauInLoop;
}

}  // namespace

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

void removeTaus(Program& program, Budget& budget) {
  const Table<AgentId, bool> guardsLoop = loopGuards(program, budget);
  const Table<AgentId, std::set<MarksId>> marks = restingMarks(program);
  for (const AgentId id : program.agents.ids()) {
    Agent& agent = program.agents[id];
    if (agent.isLoneTau() && !guardsLoop[id] && marks[agent.arms.front().next.agent] == marks[id]) {
      agent.kind = Agent::Kind::Branch;
      agent.arms.front().prefix.reset();
    }
    budget.spend();
  }
}

}  // namespace lunsen::tccs
