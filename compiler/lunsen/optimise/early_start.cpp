#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"
#include "lunsen/compiler/lunsen/tccs/machine.h"

namespace lunsen::tccs {
namespace {

/// A call of `agent` with the values that the machine holds.
Call closedCall(Program& program, const LiveVariables& live, const Machine& machine,
                AgentId agent) {
  Call call{agent};
  for (const VarId parameter : live[agent].toVector()) {
    const TypeId type = program.expressions[parameter].type;
    call.bindings.push_back({parameter, program.expressions.constant(type, machine[parameter])});
  }
  return call;
}

/// The thread that the agent can do nothing but start.
std::optional<ThreadId> startedBy(const Program& program, const Agent& agent) {
  if (agent.arms.size() != 1 || agent.arms.front().prefix->kind != Prefix::Kind::Signal) {
    return std::nullopt;
  }
  const Signal& signal = program.signals[agent.arms.front().prefix->signal()];
  return signal.starts ? std::optional(signal.child) : std::nullopt;
}

}  // namespace

void startThreadsEarly(Program& program, Budget& budget) {
  const LiveVariables live = dropDeadVariables(program, budget);
  Machine ofParent(program, budget);
  Machine ofChild(program, budget);
  // A child has a higher number than its parent, so its own turn comes after it has been started.
  for (Thread& parent : program.threads) {
    AgentId agent = ofParent.enter(parent.initial);
    while (const std::optional<ThreadId> started = startedBy(program, program.agents[agent])) {
      Thread& child = program.threads[*started];
      for (const VarId variable : program.signals[child.start].carried) {
        ofChild.set(variable, ofParent[variable]);
      }
      const Call& run = program.agents[child.initial.agent].arms.front().next;
      child.initial = closedCall(program, live, ofChild, ofChild.enter(run));
      program.startedEarly.push_back(*started);
      budget.spend(child.initial.bindings.size());

      agent = ofParent.enter(program.agents[agent].arms.front().next);
    }
    parent.initial = closedCall(program, live, ofParent, agent);
  }
  keepReachableAgents(program);
}

}  // namespace lunsen::tccs
