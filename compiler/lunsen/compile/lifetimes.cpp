#include "lunsen/compiler/lunsen/compile/lifetimes.h"

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {
namespace {

/// A lifetime covers where its variable is set and used, and every loop round which it is live.
class LifetimeFinder {
public:
  explicit LifetimeFinder(const Program& program)
      : program_(program), lifetimes_(program.threads.size()) {}

  Table<ThreadId, std::vector<Lifetime>> run() && {
    for (const Thread& thread : program_.threads) {
      coverParameters(thread.initial.agent, thread.initial.agent);
    }
    for (const AgentId id : program_.agents.ids()) {
      const Agent& agent = program_.agents[id];
      if (agent.fault) {
        coverUses(agent.fault->value, id);
      }
      for (const Arm& arm : agent.arms) {
        coverArm(arm, id);
      }
    }
    for (const auto& [head, end] : loops_) {
      coverParameters(head, end);
    }
    for (std::vector<Lifetime>& ofThread : lifetimes_) {
      std::ranges::stable_sort(ofThread, {}, &Lifetime::first);
    }
    return std::move(lifetimes_);
  }

private:
  void coverArm(const Arm& arm, AgentId id) {
    const AgentId next = arm.next.agent;
    forEachOffer(arm, [&](ExprId expr) { coverUses(expr, id); });
    if (arm.prefix) {
      llvm::for_each(arm.prefix->inputs(), [&](VarId input) { cover(input, id, next); });
    }
    if (arm.prefix && arm.prefix->usesSignal()) {
      for (const VarId variable : program_.signals[arm.prefix->signal()].carried) {
        cover(variable, id, id);
      }
    }
    for (const Binding& binding : arm.next.bindings) {
      coverUses(binding.value, id);
      cover(binding.variable, id, next);
    }
    if (next <= id) {
      loops_[next] = id;
    }
  }

  void coverUses(ExprId expr, AgentId id) {
    program_.expressions.forEachVariable(expr, [&](VarId variable) { cover(variable, id, id); });
  }

  void coverParameters(AgentId head, AgentId end) {
    program_.agents[head].parameters.forEach([&](VarId variable) { cover(variable, head, end); });
  }

  void cover(VarId variable, AgentId one, AgentId other) {
    const ThreadId thread = program_.agents[one].thread;
    const std::uint32_t first = std::min(indexOf(one), indexOf(other));
    const std::uint32_t last = std::max(indexOf(one), indexOf(other));
    const auto [entry, isNew] =
        places_.try_emplace({indexOf(thread), indexOf(variable)}, lifetimes_[thread].size());
    if (isNew) {
      lifetimes_[thread].push_back({variable, first, last});
    }
    Lifetime& lifetime = lifetimes_[thread][entry->second];
    lifetime.first = std::min(lifetime.first, first);
    lifetime.last = std::max(lifetime.last, last);
  }

  const Program& program_;
  Table<ThreadId, std::vector<Lifetime>> lifetimes_;
  /// By thread and variable, its place among the thread's lifetimes.
  llvm::DenseMap<std::pair<std::uint32_t, std::uint32_t>, std::size_t> places_;
  /// By its head, the last agent that leads back to it.
  std::map<AgentId, AgentId> loops_;
};

}  // namespace

Table<ThreadId, std::vector<Lifetime>> lifetimesIn(const Program& program) {
  return LifetimeFinder(program).run();
}

}  // namespace lunsen::tccs
