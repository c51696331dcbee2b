#include "lunsen/compiler/lunsen/tccs/machine.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {

AgentId Machine::enter(const Call& call) {
  const Call* next = &call;
  bind(next->bindings);
  while (program_.agents[next->agent].kind == Agent::Kind::Branch) {
    const std::vector<Arm>& arms = program_.agents[next->agent].arms;
    next = &llvm::find_if(arms, [&](const Arm& arm) { return holds(arm.guard); })->next;
    bind(next->bindings);
  }
  return next->agent;
}

void Machine::bind(const std::vector<Binding>& bindings) {
  budget_.spend(bindings.size() + 1);
  newValues_.clear();
  for (const Binding& binding : bindings) {
    newValues_.push_back(evaluate(binding.value));
  }
  for (std::size_t index = 0; index < bindings.size(); ++index) {
    values_[bindings[index].variable] = newValues_[index];
  }
}

}  // namespace lunsen::tccs
