#include "lunsen/compiler/lunsen/optimise/passes.h"
#include "lunsen/compiler/lunsen/tccs/liveness.h"
#include "lunsen/compiler/lunsen/tccs/shared_map.h"
#include "lunsen/compiler/lunsen/tccs/worklist.h"

namespace lunsen::tccs {
namespace {

/// The variables whose values are known. What it says of a dead variable means nothing.
class Facts {
public:
  std::optional<ExprId> operator[](VarId variable) const {
    const SharedMap::Word word = constants_[indexOf(variable)];
    return word == 0 ? std::nullopt : std::optional(idAt<ExprId>(word - 1));
  }

  void set(VarId variable, std::optional<ExprId> constant) {
    constants_.set(indexOf(variable), constant ? indexOf(*constant) + 1 : 0);
  }

  /// Keeps those that `other` shares. False if that is all of them.
  bool weaken(const Facts& other, SharedMap::Merger& agreement) {
    return agreement.mergeInto(constants_, other.constants_);
  }

private:
  SharedMap constants_;
};

/// Optimistic: code counts as unreachable, and a variable as constant, until shown otherwise.
/// Wegman and Zadeck, "Constant Propagation with Conditional Branches", call it Conditional
/// Constant.
class Propagation {
public:
  Propagation(Program& program, Budget& budget)
      : program_(program),
        exprs_(program.expressions),
        budget_(budget),
        atAgent_(program.agents.size()),
        atSignal_(program.signals.size()),
        waiters_(program.signals.size()),
        waysIn_(program.agents.size()),
        pending_(program.agents.size(), Worklist::Direction::Forward) {
    forEachCall(program_, [&](const Call& call) { ++waysIn_[call.agent]; });
    for (const AgentId id : program_.agents.ids()) {
      for (const Arm& arm : program_.agents[id].arms) {
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Wait) {
          waiters_[arm.prefix->signal()].push_back(id);
          ++waysIn_[id];
        }
      }
    }
  }

  void analyse() {
    startThreads();
    while (const std::optional<AgentId> id = pending_.take()) {
      forEachPossibleArm(*id, takeFacts(*id), [&](const Arm& arm, const Facts& after) {
        if (arm.prefix && arm.prefix->kind == Prefix::Kind::Signal) {
          flowInto(arm.prefix->signal(), after);
        }
        flowInto(arm.next, after);
      });
    }
  }

  /// An agent with one way in stands after its caller, and gets its facts from there once more.
  void rewrite() {
    startThreads();
    for (const AgentId id : program_.agents.ids()) {
      if (!atAgent_[id]) {
        continue;
      }
      const Facts before = takeFacts(id);
      std::vector<Arm> kept;
      forEachPossibleArm(id, before, [&](Arm arm, const Facts& after) {
        flowInto(arm.next, after);
        forEachOffer(arm, [&](ExprId& expr) { expr = simplified(expr, before); });
        for (Binding& binding : arm.next.bindings) {
          binding.value = simplified(binding.value, after);
        }
        bindCarriedConstants(arm, after);
        kept.push_back(std::move(arm));
      });
      program_.agents[id].arms = std::move(kept);
    }
  }

private:
  void startThreads() {
    for (const Thread& thread : program_.threads) {
      flowInto(thread.initial, {});
    }
  }

  /// What a signal would always bring need not be sent.
  void bindCarriedConstants(Arm& arm, const Facts& after) const {
    if (!arm.prefix || arm.prefix->kind != Prefix::Kind::Wait || !arm.next.bindings.empty()) {
      return;
    }
    for (const VarId variable : program_.signals[arm.prefix->signal()].carried) {
      if (const std::optional<ExprId> constant = after[variable]) {
        arm.next.bindings.push_back({variable, *constant});
      }
    }
  }

  /// Facts are stored only where ways meet. Elsewhere they just pass through.
  Facts takeFacts(AgentId id) {
    return waysIn_[id] > 1 ? *atAgent_[id] : *std::exchange(atAgent_[id], std::nullopt);
  }

  /// `visit` gets the arm, and the facts that hold after its prefix.
  template <class Visit>
  void forEachPossibleArm(AgentId id, const Facts& before, const Visit& visit) {
    const Agent& agent = program_.agents[id];
    for (const Arm& arm : agent.arms) {
      budget_.spend(arm.next.bindings.size() + 1);
      const ExprId guard = simplified(arm.guard, before);
      Facts after = before;
      if (guard == ExprId::False || (arm.prefix && !receive(*arm.prefix, after))) {
        continue;
      }
      visit(arm, after);
      if (guard == ExprId::True && agent.kind == Agent::Kind::Branch) {
        return;
      }
    }
  }

  /// False if the prefix waits for a signal that never comes.
  bool receive(const Prefix& prefix, Facts& facts) {
    for (const VarId input : prefix.inputs()) {
      facts.set(input, std::nullopt);
    }
    if (prefix.kind != Prefix::Kind::Wait) {
      return true;
    }
    const std::optional<Facts>& sent = atSignal_[prefix.signal()];
    if (sent) {
      copyCarried(prefix.signal(), *sent, facts);
    }
    return sent.has_value();
  }

  void copyCarried(SignalId signal, const Facts& from, Facts& to) {
    const std::vector<VarId>& carried = program_.signals[signal].carried;
    for (const VarId variable : carried) {
      to.set(variable, from[variable]);
    }
    budget_.spend(carried.size());
  }

  void flowInto(const Call& call, const Facts& before) {
    Facts facts = before;
    for (const Binding& binding : call.bindings) {
      const ExprId value = simplified(binding.value, before);
      facts.set(binding.variable, exprs_.constantOf(value) ? std::optional(value) : std::nullopt);
    }
    if (weaken(atAgent_[call.agent], facts)) {
      pending_.add(call.agent);
    }
  }

  void flowInto(SignalId signal, const Facts& facts) {
    Facts sent;
    copyCarried(signal, facts, sent);
    if (weaken(atSignal_[signal], sent)) {
      for (const AgentId waiter : waiters_[signal]) {
        if (atAgent_[waiter]) {
          pending_.add(waiter);
        }
      }
    }
  }

  /// True if `known` changed.
  bool weaken(std::optional<Facts>& known, const Facts& arriving) {
    if (!known) {
      known = arriving;
      return true;
    }
    return known->weaken(arriving, agreement_);
  }

  ExprId simplified(ExprId expr, const Facts& facts) {
    return exprs_.substitute(expr, [&](VarId variable) { return facts[variable]; });
  }

  Program& program_;
  Expressions& exprs_;
  Budget& budget_;
  /// Nothing while no run is known to get there.
  Table<AgentId, std::optional<Facts>> atAgent_;
  Table<SignalId, std::optional<Facts>> atSignal_;
  Table<SignalId, std::vector<AgentId>> waiters_;
  /// The calls of an agent, and the signals that it waits for.
  Table<AgentId, std::uint32_t> waysIn_;
  Worklist pending_;
  SharedMap::Merger agreement_{SharedMap::Merger::Kind::Agreement};
};

}  // namespace

void propagateConstants(Program& program, Budget& budget) {
  dropDeadVariables(program, budget);
  Propagation propagation(program, budget);
  propagation.analyse();
  propagation.rewrite();
  keepReachableAgents(program);
}

}  // namespace lunsen::tccs
