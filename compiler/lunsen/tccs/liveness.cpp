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

/// The agents that are not in `order` come after those that are.
Table<AgentId, AgentId> numbersInOrder(const std::vector<Graph::Vertex>& order, std::size_t count) {
  const auto unnumbered = idAt<AgentId>(count);
  Table<AgentId, AgentId> numbers(count, unnumbered);
  std::size_t next = 0;
  for (const Graph::Vertex agent : order) {
    numbers[idAt<AgentId>(agent)] = idAt<AgentId>(next++);
  }
  for (AgentId& number : numbers) {
    number = number == unnumbered ? idAt<AgentId>(next++) : number;
  }
  return numbers;
}

/// In place, since a second table of agents would be the peak of a large program's memory.
void permute(Table<AgentId, Agent>& agents, Table<AgentId, AgentId> destinations) {
  for (const AgentId id : agents.ids()) {
    while (destinations[id] != id) {
      const AgentId other = destinations[id];
      std::swap(agents[id], agents[other]);
      std::swap(destinations[id], destinations[other]);
    }
  }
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
  using Agents = llvm::SmallVector<AgentId, 2>;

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
      for (const VarId input : arm.prefix->inputs()) {
        needed.erase(input);
      }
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

  void revisit(const Agents& agents) {
    for (const AgentId agent : agents) {
      pending_.add(agent);
    }
  }

  const Program& program_;
  Budget& budget_;
  Table<AgentId, Agents> callers_;
  Table<SignalId, Agents> signallers_;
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
  const Table<AgentId, AgentId> renumbered = numbersInOrder(order, program.agents.size());
  permute(program.agents, renumbered);
  program.agents.truncate(order.size());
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
