#include "lunsen/compiler/lunsen/compile/sequential.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {
namespace {

/// Each variable has a lasting temp of its own.
class SequentialWriter : private Translator {
public:
  SequentialWriter(const Program& program, SequentialHost& host, ts::Builder& build)
      : Translator(program.expressions, build), program_(program), host_(host) {
    while (targets_.size() < program.agents.size()) {
      targets_.add(build.newTarget());
    }
  }

  std::vector<ts::Target> run() && {
    for (const AgentId id : program_.agents.ids()) {
      build_.place(targets_[id]);
      write(id);
    }
    std::vector<ts::Target> entries;
    for (const Thread& thread : program_.threads) {
      entries.push_back(targets_[thread.initial.agent]);
    }
    return entries;
  }

private:
  void write(AgentId id) {
    const Agent& agent = program_.agents[id];
    if (agent.arms.empty()) {
      host_.finishAt(id, [&](ExprId expr) { return valueOf(expr); });
    }
    for (const Arm& arm : agent.arms) {
      const bool isLast = &arm == &agent.arms.back();
      const ts::Target others = isLast ? ts::Target() : build_.newTarget();
      build_.jumpUnless(valueOf(arm.guard), others);
      if (arm.prefix) {
        perform(*arm.prefix, agent);
      }
      bind(arm.next.bindings);
      build_.jump(targets_[arm.next.agent]);
      if (!isLast) {
        build_.place(others);
      }
    }
  }

  void perform(const Prefix& prefix, const Agent& agent) {
    if (prefix.kind == Prefix::Kind::Round) {
      host_.countRound(agent);
    } else if (prefix.usesRegister()) {
      const ts::ExprId element =
          offsetIn(program_.registers[prefix.target()].index, valueOf(prefix.index));
      if (prefix.input) {
        build_.set(tempOf(*prefix.input), host_.read(prefix.target(), element));
      } else {
        host_.write(prefix.target(), element, valueOf(prefix.value));
      }
    }
  }

  void bind(const std::vector<Binding>& bindings) {
    const bool needsCopies = interferes(bindings, exprs_);
    std::vector<ts::ExprId> values;
    for (const Binding& binding : bindings) {
      values.push_back(valueOf(binding.value));
      if (needsCopies) {
        const ts::Temp copy = build_.addLastingTemp();
        build_.set(copy, values.back());
        values.back() = load(copy, binding.variable);
      }
    }
    for (const auto& [binding, value] : llvm::zip(bindings, values)) {
      build_.set(tempOf(binding.variable), value);
    }
  }

  ts::ExprId valueOf(ExprId id) {
    return translate(id, [&](VarId variable) { return load(tempOf(variable), variable); });
  }

  ts::ExprId load(ts::Temp temp, VarId variable) const {
    const Type& type = types_[exprs_[variable].type];
    return build_.load(temp, {type.low, type.high});
  }

  ts::Temp tempOf(VarId variable) {
    if (!temps_.contains(variable)) {
      temps_[variable] = build_.addLastingTemp();
    }
    return temps_[variable];
  }

  const Program& program_;
  SequentialHost& host_;
  Table<AgentId, ts::Target> targets_;
  std::map<VarId, ts::Temp> temps_;
};

}  // namespace

std::vector<ts::Target> compileSequential(const Program& program, SequentialHost& host,
                                          ts::Builder& build) {
  return SequentialWriter(program, host, build).run();
}

}  // namespace lunsen::tccs
