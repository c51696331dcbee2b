#include "lunsen/compiler/lunsen/symmetry/initial_values.h"

#include <set>

#include <llvm/ADT/DenseSet.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {
namespace {

using namespace tccs;

/// Whether some run from those agents can read the register before it has written all of it.
bool isReadFirst(RegisterId id, std::vector<AgentId> open, const Program& program, Budget& budget) {
  const bool isOneCell = program.registers[id].initial.size() == 1;
  llvm::DenseSet<std::uint32_t> seen;
  while (!open.empty()) {
    const AgentId agent = open.back();
    open.pop_back();
    if (!seen.insert(indexOf(agent)).second) {
      continue;
    }
    budget.spend();
    for (const Arm& arm : program.agents[agent].arms) {
      const bool touches = arm.prefix && arm.prefix->usesRegister() && arm.prefix->target() == id;
      if (touches && arm.prefix->kind == Prefix::Kind::Get) {
        return true;
      }
      if (!touches || !isOneCell) {
        open.push_back(arm.next.agent);
      }
      if (arm.prefix && arm.prefix->kind == Prefix::Kind::Signal &&
          program.signals[arm.prefix->signal()].starts) {
        open.push_back(program.threads[program.signals[arm.prefix->signal()].child].initial.agent);
      }
    }
  }
  return false;
}

/// By register, the agents that follow where it gets its initial value in the code.
std::map<RegisterId, std::vector<AgentId>> initialisationsIn(const Program& lowered,
                                                             const Program& optimised) {
  std::map<RegisterId, std::vector<AgentId>> starts;
  for (const Agent& agent : lowered.agents) {
    for (const Arm& arm : agent.arms) {
      if (arm.prefix && arm.prefix->kind == Prefix::Kind::Put && arm.prefix->origin.isImplicit) {
        starts[arm.prefix->target()].push_back(arm.next.agent);
      }
    }
  }
  for (const RegisterId id : optimised.registers.ids()) {
    const Register& column = optimised.registers[id];
    const bool isPrivate =
        llvm::any_of(column.replacement, [](auto variable) { return variable.has_value(); });
    if (isPrivate && optimised.objects[column.object].routine == RoutineId::Main) {
      starts[id] = {lowered.threads[ThreadId::Main].initial.agent};
    }
  }
  return starts;
}

}  // namespace

void fixInitialValues(const checked::Program& source, const Program& lowered,
                      const Program& optimised, Flows& flows, Budget& budget) {
  std::set<ShapeId> sprung;
  for (const Spring& spring : flows.springs) {
    sprung.insert(flows.shapes.root(spring.shape));
  }
  sprung.erase(ShapeId::Plain);
  std::set<checked::VariableId> fixed;
  for (const auto& [id, starts] : initialisationsIn(lowered, optimised)) {
    const Object& object = lowered.objects[lowered.registers[id].object];
    const auto declaration = idAt<checked::VariableId>(object.declaration);
    bool matters = false;
    flows.shapes.forEachScalar(flows.variables[declaration], [&](ShapeId scalar) {
      matters = matters || sprung.contains(scalar);
    });
    if (matters && !object.isArgument && !fixed.contains(declaration) &&
        isReadFirst(id, starts, lowered, budget)) {
      fixed.insert(declaration);
      const checked::Variable& variable = source.variables[declaration];
      fixValue({flows.variables[declaration], {}, variable.name.range}, variable.type,
               Leaves(variable.initial.begin(), variable.initial.end()), source.types, flows);
    }
  }
}

}  // namespace lunsen::symmetry
