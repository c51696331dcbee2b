#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/optimise/shapes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"
#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen::tccs {
namespace {

/// Equal agents are strongly bisimilar in the graph whose edges are labelled with shapes.
Partition equalAgents(const Program& program, const LiveVariables& live, Budget& budget) {
  SequenceTable shapes;
  const auto labelFor = [&](const Shape& shape) { return idAt<Label>(shapes.intern(shape)); };
  Lts graph;
  for (const AgentId id : program.agents.ids()) {
    const Agent& agent = program.agents[id];
    graph.addEdge(labelFor(shapeOfHead(program, live, id)), indexOf(id));
    for (const auto& arm : llvm::enumerate(agent.arms)) {
      Shape shape = shapeOfArm(program, live, id, arm.value());
      shape.insert(shape.end(), {static_cast<std::int64_t>(arm.index()), arm.value().alternative});
      graph.addEdge(labelFor(shape), indexOf(arm.value().next.agent));
      budget.spend(shape.size());
    }
    graph.endState();
  }
  return equivalenceClasses(graph, Equivalence::Strong, budget);
}

/// Each parameter of the twin gets what the parameter in its position had.
void redirect(Program& program, const LiveVariables& live, Call& call, AgentId twin) {
  if (twin == call.agent) {
    return;
  }
  std::ranges::sort(call.bindings);
  auto binding = call.bindings.begin();
  Call redirected{twin};
  for (const auto& [own, parameter] :
       llvm::zip(live[call.agent].toVector(), live[twin].toVector())) {
    const bool isBound = binding != call.bindings.end() && binding->variable == own;
    if (!isBound && own == parameter) {
      continue;
    }
    const ExprId argument = isBound ? binding++->value : program.expressions.variable(own);
    if (argument != program.expressions.variable(parameter)) {
      redirected.bindings.push_back({parameter, argument});
    }
  }
  call = std::move(redirected);
}

void mergeOnce(Program& program, const LiveVariables& live, Budget& budget) {
  const Partition partition = equalAgents(program, live, budget);
  std::vector<std::optional<AgentId>> firstOfClass(partition.classCount);
  for (const AgentId id : program.agents.ids()) {
    std::optional<AgentId>& first = firstOfClass[partition.classOf[indexOf(id)]];
    first = first.value_or(id);
  }
  const auto twinOf = [&](AgentId id) { return *firstOfClass[partition.classOf[indexOf(id)]]; };
  for (const AgentId id : program.agents.ids()) {
    if (twinOf(id) != id) {
      program.agents[id].arms.clear();
    }
  }
  forEachCall(program, [&](Call& call) {
    budget.spend(twinOf(call.agent) == call.agent ? 1 : live[call.agent].size());
    redirect(program, live, call, twinOf(call.agent));
  });
  keepReachableAgents(program);
}

/// False if no choice had a summand twice.
bool dropRepeatedSummands(Program& program, const LiveVariables& live) {
  bool dropped = false;
  for (const AgentId id : program.agents.ids()) {
    Agent& agent = program.agents[id];
    if (agent.kind != Agent::Kind::Choice || agent.arms.size() < 2) {
      continue;
    }
    std::set<std::pair<AgentId, Shape>> seen;
    llvm::erase_if(agent.arms, [&](const Arm& arm) {
      const bool repeats = !seen.emplace(arm.next.agent, shapeOfArm(program, live, id, arm)).second;
      dropped = dropped || repeats;
      return repeats;
    });
  }
  return dropped;
}

}  // namespace

void mergeEqualAgents(Program& program, Budget& budget) {
  LiveVariables live = dropDeadVariables(program, budget);
  do {
    mergeOnce(program, live, budget);
    live = dropDeadVariables(program, budget);
  } while (dropRepeatedSummands(program, live));
}

}  // namespace lunsen::tccs
