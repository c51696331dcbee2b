#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen::tccs {
namespace {

// Substitution can double an expression with every statement.
constexpr std::uint32_t greatestSize = 48;
constexpr std::size_t mostBindings = 32;

std::optional<ExprId> boundValue(const std::vector<Binding>& bindings, VarId variable) {
  const auto found =
      llvm::find_if(bindings, [&](Binding binding) { return binding.variable == variable; });
  return found == bindings.end() ? std::nullopt : std::optional(found->value);
}

/// One call that does the work of both, unless it would grow too large.
std::optional<Call> compose(Program& program, const LiveVariables& live, const Call& first,
                            const Call& second) {
  if (first.bindings.empty() || second.bindings.empty()) {
    return Call{second.agent, first.bindings.empty() ? second.bindings : first.bindings};
  }
  if (first.bindings.size() + second.bindings.size() > mostBindings) {
    return std::nullopt;
  }
  Expressions& exprs = program.expressions;
  Call both{second.agent};
  for (const Binding& binding : second.bindings) {
    const ExprId value = exprs.substitute(
        binding.value, [&](VarId used) { return boundValue(first.bindings, used); });
    if (exprs[value].size > greatestSize) {
      return std::nullopt;
    }
    both.bindings.push_back({binding.variable, value});
  }
  for (const Binding& binding : first.bindings) {
    if (live[second.agent].contains(binding.variable) &&
        !boundValue(second.bindings, binding.variable)) {
      both.bindings.push_back(binding);
    }
  }
  return both;
}

void shorten(Program& program, const LiveVariables& live, Call& call) {
  while (program.agents[call.agent].isJump()) {
    std::optional<Call> shorter =
        compose(program, live, call, program.agents[call.agent].arms.front().next);
    if (!shorter) {
      return;
    }
    call = std::move(*shorter);
  }
}

}  // namespace

void shortenCalls(Program& program, Budget& budget) {
  const LiveVariables live = dropDeadVariables(program, budget);
  // From the end, so that what a call leads to has been shortened already.
  for (Agent& agent : llvm::reverse(program.agents)) {
    for (Arm& arm : agent.arms) {
      shorten(program, live, arm.next);
      budget.spend();
    }
  }
  for (Thread& thread : program.threads) {
    shorten(program, live, thread.initial);
  }
  keepReachableAgents(program);
}

}  // namespace lunsen::tccs
