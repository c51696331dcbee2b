#include "lunsen/compiler/lunsen/tccs/plain_accesses.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {
namespace {

bool staysInStep(const Arm& arm) {
  return !arm.prefix || arm.prefix->block;
}

bool isAccess(const Arm& arm) {
  return arm.prefix && arm.prefix->usesRegister();
}

/// The arms of the agent, and all that are one step with them.
std::vector<const Arm*> armsOfStep(const Program& program, const Agent& first) {
  std::vector<const Arm*> arms;
  std::set<AgentId> seen;
  for (std::vector pending{&first}; !pending.empty();) {
    const Agent& agent = *pending.back();
    pending.pop_back();
    for (const Arm& arm : agent.arms) {
      arms.push_back(&arm);
      if (staysInStep(arm) && seen.insert(arm.next.agent).second) {
        pending.push_back(&program.agents[arm.next.agent]);
      }
    }
  }
  return arms;
}

/// The variables on which an index of the step may depend.
std::set<VarId> sourcesOfIndices(const Program& program, std::span<const Arm* const> arms) {
  std::set<VarId> sources;
  const auto add = [&](ExprId expr) {
    program.expressions.forEachVariable(expr, [&](VarId variable) { sources.insert(variable); });
  };
  std::vector<Binding> bindings;
  for (const Arm* arm : arms) {
    if (isAccess(*arm)) {
      add(arm->prefix->index);
    }
    if (staysInStep(*arm)) {
      llvm::append_range(bindings, arm->next.bindings);
    }
  }
  for (std::size_t known = 0; std::exchange(known, sources.size()) != sources.size();) {
    for (const Binding& binding : bindings) {
      if (sources.contains(binding.variable)) {
        add(binding.value);
      }
    }
  }
  return sources;
}

class ChainWalker {
public:
  ChainWalker(const Program& program, std::set<VarId> sources)
      : program_(program), sources_(std::move(sources)) {}

  std::vector<PlainAccess> accessesFrom(const Agent& first) && {
    for (pending_ = {{&first, {}}}; !pending_.empty();) {
      const auto [agent, way] = std::move(pending_.back());
      pending_.pop_back();
      for (const Arm& arm : agent->arms) {
        pass(arm, way);
      }
    }
    return std::move(accesses_);
  }

private:
  using Way = decltype(PlainAccess::bindings);

  void pass(const Arm& arm, Way way) {
    if (isAccess(arm)) {
      accesses_.push_back({&*arm.prefix, way});
    }
    if (!staysInStep(arm)) {
      return;
    }
    if (arm.prefix && arm.prefix->input && sources_.contains(*arm.prefix->input)) {
      throw std::logic_error("an index of a plain access depends on what the access reads");
    }
    std::vector<Binding> needed = arm.next.bindings;
    llvm::erase_if(needed, [&](Binding binding) { return !sources_.contains(binding.variable); });
    if (!needed.empty()) {
      way.push_back(std::move(needed));
    }
    if (seen_.emplace(arm.next.agent, way).second) {
      pending_.emplace_back(&program_.agents[arm.next.agent], std::move(way));
    }
  }

  const Program& program_;
  std::set<VarId> sources_;
  std::vector<std::pair<const Agent*, Way>> pending_;
  std::set<std::pair<AgentId, Way>> seen_;
  std::vector<PlainAccess> accesses_;
};

}  // namespace

std::vector<PlainAccess> plainAccessesAt(const Program& program, const Agent& agent) {
  // An access is alone in its agent.
  if (agent.arms.empty() || !isAccess(agent.arms.front())) {
    return {};
  }
  const Prefix& first = *agent.arms.front().prefix;
  if (!first.block) {
    return {{&first}};
  }
  const std::vector<const Arm*> arms = armsOfStep(program, agent);
  const auto isMarked = [](const Arm* arm) { return arm->prefix && arm->prefix->origin.isAccess; };
  if (llvm::none_of(arms, isMarked)) {
    return {};
  }
  return ChainWalker(program, sourcesOfIndices(program, arms)).accessesFrom(agent);
}

}  // namespace lunsen::tccs
