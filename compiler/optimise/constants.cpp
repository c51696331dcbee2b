#include <set>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/optimise/passes.h"
#include "lunsen/compiler/tccs/liveness.h"

namespace lunsen::tccs {
namespace {

/// A constant, or nothing for a value that varies.
using Fact = std::optional<ExprId>;

/// For a list of variables; nothing while no run is known to get there.
using Facts = std::optional<std::vector<Fact>>;

/// Optimistic: code counts as unreachable, and a variable as constant, until shown otherwise.
class Propagation {
public:
  Propagation(Program& program, Budget& budget)
      : program_(program),
        exprs_(program.expressions),
        budget_(budget),
        atAgent_(program.agents.size()),
        atSignal_(program.signals.size()),
        waiters_(program.signals.size()),
        current_(exprs_.variableCount()) {
    for (const AgentId id : program_.agents.ids()) {
      for (const Arm& arm : program_.agents[id].arms) {
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Wait) {
          waiters_[arm.prefix->signal()].push_back(id);
        }
      }
    }
  }

  void analyse() {
    for (const Thread& thread : program_.threads) {
      flowInto(thread.initial);
    }
    while (!pending_.empty()) {
      const AgentId id = pending_.extract(pending_.begin()).value();
      forEachPossibleArm(id, [&](Arm& arm) {
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Signal) {
          flowInto(arm.prefix->signal());
        }
        flowInto(arm.next);
      });
    }
  }

  void rewrite() {
    for (const AgentId id : program_.agents.ids()) {
      if (!atAgent_[id]) {
        continue;
      }
      std::vector<Arm> kept;
      forEachPossibleArm(id, [&](Arm& arm) {
        for (Binding& binding : arm.next.bindings) {
          binding.value = simplified(binding.value);
        }
        kept.push_back(std::move(arm));
      });
      load(id);
      for (Arm& arm : kept) {
        forEachOffer(arm, [&](ExprId& expr) { expr = simplified(expr); });
      }
      program_.agents[id].arms = std::move(kept);
    }
  }

private:
  void load(AgentId id) { load(program_.agents[id].parameters, *atAgent_[id]); }

  void load(const std::vector<VarId>& variables, const std::vector<Fact>& facts) {
    for (const auto& [variable, fact] : llvm::zip(variables, facts)) {
      current_[variable] = fact;
    }
    budget_.spend(variables.size() + 1);
  }

  /// `visit` sees the facts that hold after the arm's prefix.
  template <class Visit>
  void forEachPossibleArm(AgentId id, const Visit& visit) {
    Agent& agent = program_.agents[id];
    for (Arm& arm : agent.arms) {
      load(id);
      const ExprId guard = simplified(arm.guard);
      if (guard == ExprId::False || (arm.prefix && !receive(*arm.prefix))) {
        continue;
      }
      visit(arm);
      if (guard == ExprId::True && agent.kind == Agent::Kind::Branch) {
        return;
      }
    }
  }

  /// False if the prefix waits for a signal that never comes.
  bool receive(const Prefix& prefix) {
    if (prefix.input) {
      current_[*prefix.input] = std::nullopt;
    }
    if (prefix.kind != Prefix::Kind::Wait) {
      return true;
    }
    const Facts& sent = atSignal_[prefix.signal()];
    if (sent) {
      load(program_.signals[prefix.signal()].carried, *sent);
    }
    return sent.has_value();
  }

  void flowInto(const Call& call) {
    const std::vector<VarId>& parameters = program_.agents[call.agent].parameters;
    std::vector<Fact> facts = currentFacts(parameters);
    for (const Binding& binding : call.bindings) {
      const ExprId value = simplified(binding.value);
      const bool isKnown = exprs_.constantOf(value).has_value();
      facts[llvm::lower_bound(parameters, binding.variable) - parameters.begin()] =
          isKnown ? Fact(value) : Fact();
    }
    if (weaken(atAgent_[call.agent], facts)) {
      pending_.insert(call.agent);
    }
  }

  void flowInto(SignalId signal) {
    if (weaken(atSignal_[signal], currentFacts(program_.signals[signal].carried))) {
      for (const AgentId waiter : waiters_[signal]) {
        if (atAgent_[waiter]) {
          pending_.insert(waiter);
        }
      }
    }
  }

  std::vector<Fact> currentFacts(const std::vector<VarId>& variables) const {
    std::vector<Fact> facts;
    facts.reserve(variables.size());
    for (const VarId variable : variables) {
      facts.push_back(current_[variable]);
    }
    return facts;
  }

  /// True if `known` changed.
  static bool weaken(Facts& known, const std::vector<Fact>& arriving) {
    if (!known) {
      known = arriving;
      return true;
    }
    bool changed = false;
    for (auto&& [fact, other] : llvm::zip(*known, arriving)) {
      if (fact && fact != other) {
        fact.reset();
        changed = true;
      }
    }
    return changed;
  }

  ExprId simplified(ExprId expr) {
    return exprs_.substitute(expr, [&](VarId variable) { return current_[variable]; });
  }

  Program& program_;
  Expressions& exprs_;
  Budget& budget_;
  Table<AgentId, Facts> atAgent_;
  Table<SignalId, Facts> atSignal_;
  Table<SignalId, std::vector<AgentId>> waiters_;
  Table<VarId, Fact> current_;
  std::set<AgentId> pending_;
};

}  // namespace

void propagateConstants(Program& program, Budget& budget) {
  Propagation propagation(program, budget);
  propagation.analyse();
  propagation.rewrite();
  keepReachableAgents(program);
  keepLiveVariables(program, budget);
}

}  // namespace lunsen::tccs
