// After van de Pol and Timmer, "State Space Reduction of Linear Processes Using Control Flow
// Reconstruction".

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"

namespace lunsen::tccs {
namespace {

using Constants = std::map<VarId, ExprId>;
using VariableOfThread = std::pair<ThreadId, VarId>;

ExprId withConstants(Expressions& exprs, ExprId expr, const Constants& known) {
  return exprs.substitute(expr, [&](VarId variable) {
    const auto found = known.find(variable);
    return found == known.end() ? std::nullopt : std::optional(found->second);
  });
}

Constants constantsAfter(Expressions& exprs, const Call& call, const Constants& before) {
  Constants after = before;
  for (const Binding& binding : call.bindings) {
    const ExprId value = withConstants(exprs, binding.value, before);
    after.erase(binding.variable);
    if (exprs.constantOf(value)) {
      after[binding.variable] = value;
    }
  }
  return after;
}

/// Whether the arm opens a way through a block that these constants bring to a false `await`.
bool isClosedBy(Constants known, const Arm& arm, Program& program) {
  constexpr int mostBranches = 64;
  if (!arm.prefix || arm.prefix->kind != Prefix::Kind::Way) {
    return false;
  }
  Expressions& exprs = program.expressions;
  const Call* call = &arm.next;
  for (int passed = 0; passed < mostBranches; ++passed) {
    known = constantsAfter(exprs, *call, known);
    const Agent& agent = program.agents[call->agent];
    if (agent.kind != Agent::Kind::Branch) {
      return agent.kind == Agent::Kind::Choice && agent.arms.empty();
    }
    const auto taken = llvm::find_if(agent.arms, [&](const Arm& branch) {
      return withConstants(exprs, branch.guard, known) != ExprId::False;
    });
    if (withConstants(exprs, taken->guard, known) != ExprId::True) {
      return false;
    }
    call = &taken->next;
  }
  return false;
}

/// The variables that a thread only ever sets to constants, and keeps to itself, with those
/// constants. A start or a join must stay one agent, so none is live at one.
std::map<VariableOfThread, std::set<ExprId>> findCandidates(Program& program,
                                                            const LiveVariables& live) {
  std::map<VariableOfThread, std::set<ExprId>> candidates;
  forEachCall(program, [&](const Call& call) {
    for (const Binding& binding : call.bindings) {
      if (program.expressions.constantOf(binding.value)) {
        candidates[{program.agents[call.agent].thread, binding.variable}].insert(binding.value);
      }
    }
  });
  std::erase_if(candidates, [](const auto& entry) { return entry.second.size() < 2; });
  for (const AgentId id : program.agents.ids()) {
    const Agent& agent = program.agents[id];
    const auto reject = [&](VarId variable) { candidates.erase({agent.thread, variable}); };
    if (agent.isAtSignal) {
      live[id].forEach(reject);
    }
    for (const Arm& arm : agent.arms) {
      if (arm.prefix && arm.prefix->input) {
        llvm::for_each(arm.prefix->inputs(), reject);
      } else if (arm.prefix && arm.prefix->usesSignal()) {
        llvm::for_each(program.signals[arm.prefix->signal()].carried, reject);
      }
      for (const Binding& binding : arm.next.bindings) {
        if (!program.expressions.constantOf(binding.value)) {
          reject(binding.variable);
        }
      }
    }
  }
  return candidates;
}

/// An alternative that needs one value of the variable is closed by one of any two.
bool rules(VarId variable, const std::set<ExprId>& values, const Agent& choice, Program& program) {
  return llvm::all_of(choice.arms, [&](const Arm& arm) {
    return isClosedBy({{variable, *values.begin()}}, arm, program) ||
           isClosedBy({{variable, *values.rbegin()}}, arm, program);
  });
}

/// For each thread that has one, a variable that every alternative of some choice begins by
/// testing.
std::map<ThreadId, VarId> findControlVariables(Program& program, const LiveVariables& live,
                                               Budget& budget) {
  const auto candidates = findCandidates(program, live);
  std::map<ThreadId, VarId> found;
  for (const Agent& agent : program.agents) {
    if (agent.kind != Agent::Kind::Choice || agent.arms.size() < 2) {
      continue;
    }
    for (auto next = candidates.lower_bound({agent.thread, VarId{}});
         next != candidates.end() && next->first.first == agent.thread; ++next) {
      const VarId variable = next->first.second;
      if (!found.contains(agent.thread) && rules(variable, next->second, agent, program)) {
        found[agent.thread] = variable;
      }
      budget.spend();
    }
  }
  return found;
}

/// Makes a copy of an agent for each value with which it can be called.
class Specialiser {
public:
  Specialiser(Program& program, const LiveVariables& live, std::map<ThreadId, VarId> controls)
      : program_(program), live_(live), controls_(std::move(controls)) {}

  /// False, with nothing changed, if the program would grow too much.
  bool run(Budget& budget) {
    const std::size_t mostCopies = 4 * program_.agents.size() + 1000;
    std::vector<std::pair<Call*, AgentId>> entries;
    forEachCall(program_, [&](Call& call) { entries.emplace_back(&call, targetOf(call, {})); });
    std::vector<Agent> copies;
    while (copies.size() < wanted_.size()) {
      if (wanted_.size() > mostCopies) {
        return false;
      }
      const auto [original, value] = wanted_[copies.size()];
      copies.push_back(copyOf(original, value));
      budget.spend(program_.agents[original].arms.size());
    }
    for (const auto& [call, target] : entries) {
      call->agent = target;
    }
    for (Agent& copy : copies) {
      program_.agents.add(std::move(copy));
    }
    return true;
  }

private:
  /// `value` is that of the caller's control variable, if that is known.
  AgentId targetOf(const Call& call, std::optional<ExprId> value) {
    const auto control = controls_.find(program_.agents[call.agent].thread);
    if (control == controls_.end() || !live_[call.agent].contains(control->second)) {
      return call.agent;
    }
    for (const Binding& binding : call.bindings) {
      value = binding.variable == control->second ? binding.value : value;
    }
    if (!value) {
      return call.agent;
    }
    const auto [entry, isNew] = copies_.try_emplace(
        {call.agent, *value}, idAt<AgentId>(program_.agents.size() + wanted_.size()));
    if (isNew) {
      wanted_.push_back(entry->first);
    }
    return entry->second;
  }

  Agent copyOf(AgentId original, ExprId value) {
    Agent copy = program_.agents[original];
    const Constants known{{controls_.at(copy.thread), value}};
    const auto fill = [&](ExprId& expr) {
      expr = withConstants(program_.expressions, expr, known);
    };
    llvm::erase_if(copy.arms, [&](const Arm& arm) { return isClosedBy(known, arm, program_); });
    for (Arm& arm : copy.arms) {
      forEachOffer(arm, fill);
      for (Binding& binding : arm.next.bindings) {
        fill(binding.value);
      }
      arm.next.agent = targetOf(arm.next, value);
    }
    return copy;
  }

  Program& program_;
  const LiveVariables& live_;
  std::map<ThreadId, VarId> controls_;
  std::map<std::pair<AgentId, ExprId>, AgentId> copies_;
  std::vector<std::pair<AgentId, ExprId>> wanted_;
};

}  // namespace

bool reconstructControlFlow(Program& program, Budget& budget) {
  const LiveVariables live = dropDeadVariables(program, budget);
  std::map<ThreadId, VarId> controls = findControlVariables(program, live, budget);
  if (controls.empty() || !Specialiser(program, live, std::move(controls)).run(budget)) {
    return false;
  }
  keepReachableAgents(program);
  return true;
}

}  // namespace lunsen::tccs
