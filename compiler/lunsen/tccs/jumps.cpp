#include "lunsen/compiler/lunsen/tccs/jumps.h"

namespace lunsen::tccs {
namespace {

bool isPlainJump(const Agent& agent) {
  return agent.isJump() && agent.arms.front().next.bindings.empty();
}

/// For each agent from `first` on, the new number of the one that stands for it.
std::vector<AgentId> numbersWithoutJumps(const Program& program, std::size_t first) {
  std::vector<std::optional<AgentId>> known;
  std::size_t next = first;
  for (std::size_t index = first; index < program.agents.size(); ++index) {
    const bool stays = !isPlainJump(program.agents[idAt<AgentId>(index)]);
    known.push_back(stays ? std::optional(idAt<AgentId>(next++)) : std::nullopt);
  }
  std::vector<AgentId> numbers;
  for (std::size_t start = 0; start < known.size(); ++start) {
    std::size_t place = start;
    while (!known[place]) {
      place = indexOf(program.agents[idAt<AgentId>(first + place)].arms.front().next.agent) - first;
    }
    known[start] = known[place];
    numbers.push_back(*known[start]);
  }
  return numbers;
}

}  // namespace

void dropPlainJumps(Program& program, AgentId first, std::span<AgentId* const> held) {
  const std::vector<AgentId> numbers = numbersWithoutJumps(program, indexOf(first));
  const auto renumber = [&](AgentId& id) { id = numbers[indexOf(id) - indexOf(first)]; };
  std::vector<Agent> kept;
  for (std::size_t index = indexOf(first); index < program.agents.size(); ++index) {
    if (Agent& agent = program.agents[idAt<AgentId>(index)]; !isPlainJump(agent)) {
      kept.push_back(std::move(agent));
    }
  }
  program.agents.truncate(indexOf(first));
  for (Agent& agent : kept) {
    for (Arm& arm : agent.arms) {
      renumber(arm.next.agent);
    }
    program.agents.add(std::move(agent));
  }
  for (AgentId* const id : held) {
    renumber(*id);
  }
}

}  // namespace lunsen::tccs
