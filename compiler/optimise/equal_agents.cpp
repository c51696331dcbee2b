#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/optimise/passes.h"
#include "lunsen/compiler/tccs/liveness.h"
#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen::tccs {
namespace {

/// All there is to an arm but its origin and the agent it calls, with parameters known by position.
using Shape = std::vector<std::int64_t>;

std::vector<ExprId> argumentsOf(Program& program, const Call& call) {
  const std::vector<VarId>& parameters = program.agents[call.agent].parameters;
  std::vector<ExprId> arguments;
  arguments.reserve(parameters.size());
  for (const VarId parameter : parameters) {
    arguments.push_back(program.expressions.variable(parameter));
  }
  for (const Binding& binding : call.bindings) {
    arguments[llvm::lower_bound(parameters, binding.variable) - parameters.begin()] = binding.value;
  }
  return arguments;
}

class ShapeWriter {
public:
  ShapeWriter(Program& program, const Agent& agent, const Arm& arm)
      : program_(program), agent_(agent) {
    forEachOffer(arm, [&](ExprId expr) { write(expr); });
    if (arm.prefix) {
      write(*arm.prefix);
    }
    for (const ExprId argument : argumentsOf(program, arm.next)) {
      write(argument);
    }
  }

  Shape take() { return std::move(shape_); }

private:
  static constexpr std::int64_t notAVariable = std::numeric_limits<std::int64_t>::min();

  void write(const Prefix& prefix) {
    shape_.insert(shape_.end(), {indexOf(prefix.kind), prefix.subject,
                                 prefix.block ? indexOf(*prefix.block) + 1 : 0});
    if (prefix.input) {
      inputs_ = {*prefix.input};
    } else if (prefix.kind == Prefix::Kind::Wait) {
      inputs_ = program_.signals[prefix.signal()].carried;
    } else if (prefix.kind == Prefix::Kind::Signal) {
      for (const VarId variable : program_.signals[prefix.signal()].carried) {
        shape_.push_back(positionOf(variable));
      }
    }
  }

  void write(ExprId id) {
    const Expr& expr = program_.expressions[id];
    if (expr.kind == Expr::Kind::Variable) {
      shape_.push_back(positionOf(expr.variable()));
      return;
    }
    shape_.insert(shape_.end(),
                  {notAVariable, indexOf(expr.kind), indexOf(expr.op), indexOf(expr.type),
                   expr.value, static_cast<std::int64_t>(expr.operands.size())});
    for (const ExprId operand : expr.operands) {
      write(operand);
    }
  }

  std::int64_t positionOf(VarId variable) const {
    if (const auto input = llvm::find(inputs_, variable); input != inputs_.end()) {
      return -1 - (input - inputs_.begin());
    }
    return llvm::lower_bound(agent_.parameters, variable) - agent_.parameters.begin();
  }

  Program& program_;
  const Agent& agent_;
  std::vector<VarId> inputs_;
  Shape shape_;
};

Shape headOf(const Program& program, const Agent& agent) {
  const MarksId marks = agent.kind == Agent::Kind::Branch ? MarksId::None : agent.marks;
  Shape shape{-1, indexOf(agent.kind), indexOf(agent.thread), indexOf(marks)};
  for (const VarId parameter : agent.parameters) {
    shape.push_back(indexOf(program.expressions[parameter].type));
  }
  return shape;
}

/// Equal agents are strongly bisimilar in the graph whose edges are labelled with shapes.
Partition equalAgents(Program& program, Budget& budget) {
  SequenceTable shapes;
  const auto labelFor = [&](const Shape& shape) { return idAt<Label>(shapes.intern(shape)); };
  Lts graph;
  for (const AgentId id : program.agents.ids()) {
    const Agent& agent = program.agents[id];
    graph.addEdge(labelFor(headOf(program, agent)), indexOf(id));
    for (const auto& arm : llvm::enumerate(agent.arms)) {
      Shape shape = ShapeWriter(program, agent, arm.value()).take();
      shape.insert(shape.end(), {static_cast<std::int64_t>(arm.index()), arm.value().alternative});
      graph.addEdge(labelFor(shape), indexOf(arm.value().next.agent));
      budget.spend(shape.size());
    }
    graph.endState();
  }
  return equivalenceClasses(graph, Equivalence::Strong, budget);
}

void redirect(Program& program, Call& call, AgentId twin) {
  if (twin == call.agent) {
    return;
  }
  Call redirected{twin};
  for (const auto& [parameter, argument] :
       llvm::zip(program.agents[twin].parameters, argumentsOf(program, call))) {
    if (argument != program.expressions.variable(parameter)) {
      redirected.bindings.push_back({parameter, argument});
    }
  }
  call = std::move(redirected);
}

void mergeOnce(Program& program, Budget& budget) {
  const Partition partition = equalAgents(program, budget);
  std::vector<std::optional<AgentId>> firstOfClass(partition.classCount);
  for (const AgentId id : program.agents.ids()) {
    std::optional<AgentId>& first = firstOfClass[partition.classOf[indexOf(id)]];
    first = first.value_or(id);
  }
  forEachCall(program, [&](Call& call) {
    redirect(program, call, *firstOfClass[partition.classOf[indexOf(call.agent)]]);
  });
  keepReachableAgents(program);
}

/// False if no choice had a summand twice.
bool dropRepeatedSummands(Program& program) {
  bool dropped = false;
  for (Agent& agent : program.agents) {
    if (agent.kind != Agent::Kind::Choice || agent.arms.size() < 2) {
      continue;
    }
    std::set<std::pair<AgentId, Shape>> seen;
    llvm::erase_if(agent.arms, [&](const Arm& arm) {
      const bool repeats =
          !seen.emplace(arm.next.agent, ShapeWriter(program, agent, arm).take()).second;
      dropped = dropped || repeats;
      return repeats;
    });
  }
  return dropped;
}

}  // namespace

void mergeEqualAgents(Program& program, Budget& budget) {
  mergeOnce(program, budget);
  while (dropRepeatedSummands(program)) {
    mergeOnce(program, budget);
  }
}

}  // namespace lunsen::tccs
