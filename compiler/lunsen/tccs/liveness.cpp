#include "lunsen/compiler/lunsen/tccs/liveness.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/tccs/worklist.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::tccs {
namespace {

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
  Liveness(const Program& program, Budget& budget)
      : atAgent(program.agents.size()),
        carried(program.signals.size()),
        program_(program),
        budget_(budget),
        callers_(program.agents.size()),
        signallers_(program.signals.size()),
        pending_(program.agents.size(), Worklist::Direction::Backward) {
    for (const AgentId id : program_.agents.ids()) {
      pending_.add(id);
      for (const Arm& arm : program_.agents[id].arms) {
        callers_[arm.next.agent].push_back(id);
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Signal) {
          signallers_[arm.prefix->signal()].push_back(id);
        }
      }
    }
    while (const std::optional<AgentId> id = pending_.take()) {
      update(*id);
    }
  }

  LiveVariables atAgent;
  Table<SignalId, VariableSet> carried;

private:
  void update(AgentId id) {
    const Agent& agent = program_.agents[id];
    VariableSet live;
    for (const Arm& arm : agent.arms) {
      uniter_.addTo(live, neededThrough(arm));
      forEachOffer(arm, [&](ExprId expr) { addVariablesOf(expr, live); });
      budget_.spend(arm.next.bindings.size() + 1);
    }
    if (agent.fault) {
      addVariablesOf(agent.fault->value, live);
    }
    // The sets only grow.
    if (live.size() != atAgent[id].size()) {
      atAgent[id] = std::move(live);
      revisit(callers_[id]);
    }
  }

  VariableSet neededBy(const Call& call) const {
    const VariableSet& parameters = atAgent[call.agent];
    VariableSet needed = parameters;
    for (const Binding& binding : call.bindings) {
      needed.erase(binding.variable);
    }
    for (const Binding& binding : call.bindings) {
      if (parameters.contains(binding.variable)) {
        addVariablesOf(binding.value, needed);
      }
    }
    return needed;
  }

  VariableSet neededThrough(const Arm& arm) {
    VariableSet needed = neededBy(arm.next);
    if (!arm.prefix) {
      return needed;
    }
    if (arm.prefix->input) {
      needed.erase(*arm.prefix->input);
    } else if (arm.prefix->kind == Prefix::Kind::Signal) {
      uniter_.addTo(needed, carried[arm.prefix->signal()]);
    } else if (arm.prefix->kind == Prefix::Kind::Wait) {
      const SignalId signal = arm.prefix->signal();
      if (uniter_.addTo(carried[signal], takeSent(program_.signals[signal], needed))) {
        revisit(signallers_[signal]);
      }
    }
    return needed;
  }

  /// Takes out of `needed` what the signal can bring.
  VariableSet takeSent(const Signal& signal, VariableSet& needed) {
    if (signal.starts) {
      return std::exchange(needed, {});
    }
    VariableSet sent;
    for (const VarId variable : signal.changed) {
      if (needed.contains(variable)) {
        needed.erase(variable);
        sent.insert(variable);
      }
    }
    budget_.spend(signal.changed.size());
    return sent;
  }

  void addVariablesOf(ExprId expr, VariableSet& variables) const {
    program_.expressions.forEachVariable(expr, [&](VarId variable) { variables.insert(variable); });
  }

  void revisit(const std::vector<AgentId>& agents) {
    for (const AgentId agent : agents) {
      pending_.add(agent);
    }
  }

  const Program& program_;
  Budget& budget_;
  Table<AgentId, std::vector<AgentId>> callers_;
  Table<SignalId, std::vector<AgentId>> signallers_;
  Worklist pending_;
  VariableSet::Uniter uniter_;
};

}  // namespace

void keepReachableAgents(Program& program) {
  std::vector<Graph::Vertex> roots;
  for (const Thread& thread : program.threads) {
    roots.push_back(indexOf(thread.initial.agent));
  }
  const std::vector<Graph::Vertex> order = reversePostorder(callGraph(program), roots);
  Table<AgentId, AgentId> renumbered(program.agents.size());
  Table<AgentId, Agent> kept(order.size());
  for (const AgentId id : kept.ids()) {
    const auto old = idAt<AgentId>(order[indexOf(id)]);
    renumbered[old] = id;
    kept[id] = std::move(program.agents[old]);
  }
  program.agents = std::move(kept);
  forEachCall(program, [&](Call& call) { call.agent = renumbered[call.agent]; });
}

LiveVariables dropDeadVariables(Program& program, Budget& budget) {
  Liveness live(program, budget);
  for (const SignalId id : program.signals.ids()) {
    program.signals[id].carried = live.carried[id].toVector();
    budget.spend(live.carried[id].size());
  }
  forEachCall(program, [&](Call& call) {
    const VariableSet& parameters = live.atAgent[call.agent];
    llvm::erase_if(call.bindings,
                   [&](Binding binding) { return !parameters.contains(binding.variable); });
  });
  return std::move(live.atAgent);
}

void keepLiveVariables(Program& program, Budget& budget) {
  const LiveVariables live = dropDeadVariables(program, budget);
  for (const AgentId id : program.agents.ids()) {
    program.agents[id].parameters = live[id];
  }
}

}  // namespace lunsen::tccs
