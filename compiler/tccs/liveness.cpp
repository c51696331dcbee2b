#include "lunsen/compiler/tccs/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::tccs {
namespace {

using Variables = std::vector<VarId>;

Graph callGraph(const Program& program) {
  Graph graph;
  for (const Agent& agent : program.agents) {
    for (const Arm& arm : agent.arms) {
      graph.addEdge(indexOf(arm.next.agent));
    }
    graph.endVertex();
  }
  return graph;
}

/// A backward analysis over a worklist. A variable that only feeds dead ones is dead too.
class Liveness {
public:
  Liveness(Program& program, Budget& budget)
      : program_(program),
        budget_(budget),
        callers_(program.agents.size()),
        signallers_(program.signals.size()),
        isPending_(program.agents.size(), true) {
    for (Signal& signal : program_.signals) {
      signal.carried.clear();
    }
    for (const AgentId id : program_.agents.ids()) {
      program_.agents[id].parameters.clear();
      pending_.push_back(id);
      for (const Arm& arm : program_.agents[id].arms) {
        callers_[arm.next.agent].push_back(id);
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Signal) {
          signallers_[arm.prefix->signal()].push_back(id);
        }
      }
    }
  }

  /// Sweeps from the last agent to the first, which carries a variable far in one go.
  void solve() {
    std::ranges::make_heap(pending_);
    while (!pending_.empty()) {
      std::ranges::pop_heap(pending_);
      current_ = pending_.back();
      pending_.pop_back();
      isPending_[current_] = false;
      update(program_.agents[current_]);
      if (pending_.empty()) {
        std::swap(pending_, nextSweep_);
        std::ranges::make_heap(pending_);
      }
    }
  }

private:
  void update(Agent& agent) {
    Variables live;
    const auto use = [&](ExprId expr) { addVariablesOf(expr, live); };
    for (const Arm& arm : agent.arms) {
      forEachOffer(arm, use);
      llvm::append_range(live, neededThrough(arm));
    }
    if (agent.fault) {
      use(agent.fault->value);
    }
    normalise(live);
    budget_.spend(live.size() + 1);
    if (live != agent.parameters) {
      agent.parameters = std::move(live);
      revisit(callers_[current_]);
    }
  }

  Variables neededBy(const Call& call) const {
    Variables needed = program_.agents[call.agent].parameters;
    Variables used;
    for (const Binding& binding : call.bindings) {
      if (const auto found = llvm::lower_bound(needed, binding.variable);
          found != needed.end() && *found == binding.variable) {
        needed.erase(found);
        addVariablesOf(binding.value, used);
      }
    }
    llvm::append_range(needed, used);
    return needed;
  }

  Variables neededThrough(const Arm& arm) {
    Variables needed = neededBy(arm.next);
    if (!arm.prefix) {
      return needed;
    }
    if (arm.prefix->input) {
      llvm::erase_value(needed, *arm.prefix->input);
    } else if (arm.prefix->kind == Prefix::Kind::Signal) {
      llvm::append_range(needed, program_.signals[arm.prefix->signal()].carried);
    } else if (arm.prefix->kind == Prefix::Kind::Wait) {
      takeFromSignal(arm.prefix->signal(), needed);
    }
    return needed;
  }

  void takeFromSignal(SignalId id, Variables& needed) {
    Signal& signal = program_.signals[id];
    const auto isSent = [&](VarId variable) {
      return signal.starts || sortedContains(signal.changed, variable);
    };
    const std::size_t before = signal.carried.size();
    llvm::copy_if(needed, std::back_inserter(signal.carried), isSent);
    llvm::erase_if(needed, isSent);
    normalise(signal.carried);
    if (signal.carried.size() != before) {
      revisit(signallers_[id]);
    }
  }

  void addVariablesOf(ExprId expr, Variables& variables) const {
    program_.expressions.forEachVariable(expr,
                                         [&](VarId variable) { variables.push_back(variable); });
  }

  /// Most lists are a long sorted run with a few more at the end.
  static void normalise(Variables& variables) {
    const auto tail = std::is_sorted_until(variables.begin(), variables.end());
    std::sort(tail, variables.end());
    std::inplace_merge(variables.begin(), tail, variables.end());
    variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  }

  void revisit(const std::vector<AgentId>& agents) {
    for (const AgentId agent : agents) {
      if (isPending_[agent]) {
        continue;
      }
      isPending_[agent] = true;
      if (agent < current_) {
        pending_.push_back(agent);
        std::ranges::push_heap(pending_);
      } else {
        nextSweep_.push_back(agent);
      }
    }
  }

  Program& program_;
  Budget& budget_;
  Table<AgentId, std::vector<AgentId>> callers_;
  Table<SignalId, std::vector<AgentId>> signallers_;
  Table<AgentId, bool> isPending_;
  std::vector<AgentId> pending_;
  std::vector<AgentId> nextSweep_;
  AgentId current_{};
};

}  // namespace

void keepReachableAgents(Program& program) {
  std::vector<Graph::Vertex> roots;
  for (const Thread& thread : program.threads) {
    roots.push_back(indexOf(thread.initial.agent));
  }
  Table<AgentId, AgentId> renumbered(program.agents.size());
  Table<AgentId, Agent> kept;
  for (const Graph::Vertex vertex : reversePostorder(callGraph(program), roots)) {
    renumbered[idAt<AgentId>(vertex)] = kept.add(std::move(program.agents[idAt<AgentId>(vertex)]));
  }
  program.agents = std::move(kept);
  forEachCall(program, [&](Call& call) { call.agent = renumbered[call.agent]; });
}

void keepLiveVariables(Program& program, Budget& budget) {
  Liveness(program, budget).solve();
  forEachCall(program, [&](Call& call) {
    const Variables& live = program.agents[call.agent].parameters;
    llvm::erase_if(call.bindings,
                   [&](Binding binding) { return !sortedContains(live, binding.variable); });
  });
}

}  // namespace lunsen::tccs
