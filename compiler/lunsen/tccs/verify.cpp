#include "lunsen/compiler/lunsen/tccs/verify.h"

#include <set>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/lunsen/tccs/print.h"

namespace lunsen::tccs {
namespace {

using Bound = std::set<VarId>;

class Verifier {
public:
  explicit Verifier(const Program& program)
      : program_(program), exprs_(program.expressions), types_(program.types()) {}

  std::vector<std::string> run() && {
    for (const ThreadId id : program_.threads.ids()) {
      where_ = "thread " + program_.threads[id].name;
      checkCall(program_.threads[id].initial, id, {});
    }
    for (const Agent& agent : program_.agents) {
      where_ = agentStem(program_, agent);
      checkAgent(agent);
    }
    return std::move(problems_);
  }

private:
  void require(bool condition, std::string_view problem) {
    if (!condition) {
      problems_.push_back(fmt::format("{}: {}", where_, problem));
    }
  }

  void checkAgent(const Agent& agent) {
    const bool isChoice = agent.kind == Agent::Kind::Choice;
    if (agent.kind == Agent::Kind::Branch) {
      require(!agent.arms.empty() && agent.arms.back().guard == ExprId::True,
              "a branch has no else");
    } else {
      require(isChoice || agent.arms.empty(), "nil has a continuation");
    }
    for (const Arm& arm : agent.arms) {
      Bound bound;
      agent.parameters.forEach([&](VarId parameter) { bound.insert(parameter); });
      require(arm.prefix.has_value() == isChoice, "a prefix is out of place");
      checkExpr(arm.guard, TypeId::Boolean, bound);
      if (arm.prefix) {
        checkPlace(arm, agent);
        checkPrefix(*arm.prefix, bound);
      }
      checkCall(arm.next, agent.thread, bound);
    }
  }

  void checkPlace(const Arm& arm, const Agent& agent) {
    const Prefix& prefix = *arm.prefix;
    const auto isGlued = [](const Arm& other) { return other.prefix->block.has_value(); };
    require(prefix.block || !prefix.needsBlock(), "a part of a block stands outside one");
    if (prefix.kind == Prefix::Kind::Otherwise) {
      require(&arm == &agent.arms.back() && llvm::all_of(agent.arms, isGlued),
              "an else is not the last of several ways");
    } else if (prefix.block && prefix.kind != Prefix::Kind::Way) {
      require(agent.arms.size() == 1, "a choice in a block has an arm that is not a way");
    }
  }

  /// Adds what the prefix binds.
  void checkPrefix(const Prefix& prefix, Bound& bound) {
    if (prefix.usesPort() && !types_.hasCodes(program_.ports[prefix.port()].type)) {
      checkWideMessage(prefix, program_.ports[prefix.port()], bound);
    } else if (prefix.usesPort()) {
      checkExchange(prefix, program_.ports[prefix.port()], bound);
    } else if (prefix.usesRegister()) {
      const Register& target = program_.registers[prefix.target()];
      const Elements elements = elementsTouched(program_, prefix);
      require(!target.replacement[elements.first], "a register that was removed is used");
      checkExchange(prefix, target, bound);
    } else if (prefix.kind == Prefix::Kind::Pick) {
      bound.insert(prefix.input.value());
    } else if (prefix.usesSignal()) {
      for (const VarId variable : program_.signals[prefix.signal()].carried) {
        require(prefix.kind == Prefix::Kind::Wait || bound.contains(variable),
                "a signal carries an unbound variable");
        bound.insert(variable);
      }
    }
  }

  void checkWideMessage(const Prefix& prefix, const Port& port, Bound& bound) {
    checkExpr(prefix.index, port.index, bound);
    const std::vector<TypeId> leaves = types_.leafTypesOf(port.type);
    const llvm::SmallVector<VarId, 1> inputs = prefix.inputs();
    const llvm::SmallVector<ExprId, 2> message = messageOf(program_, prefix);
    require(inputs.size() + message.size() == leaves.size(), "a message has the wrong length");
    for (const auto& [leaf, type] : llvm::zip(message, leaves)) {
      checkExpr(leaf, type, bound);
    }
    for (const auto& [input, type] : llvm::zip(inputs, leaves)) {
      require(exprs_[input].type == type, "an input has the wrong type");
      bound.insert(input);
    }
  }

  template <class Subject>
  void checkExchange(const Prefix& prefix, const Subject& subject, Bound& bound) {
    checkExpr(prefix.index, subject.index, bound);
    if (prefix.kind == Prefix::Kind::Send || prefix.kind == Prefix::Kind::Put) {
      checkExpr(prefix.value, subject.type, bound);
    } else if (prefix.input) {
      require(exprs_[*prefix.input].type == subject.type, "an input has the wrong type");
      bound.insert(*prefix.input);
    }
  }

  void checkCall(const Call& call, ThreadId thread, const Bound& bound) {
    const Agent& callee = program_.agents[call.agent];
    require(callee.thread == thread, "a call leaves its thread");
    Bound given;
    for (const Binding& binding : call.bindings) {
      require(given.insert(binding.variable).second, "a variable is bound twice");
      checkExpr(binding.value, exprs_[binding.variable].type, bound);
    }
    for (const VarId parameter : callee.parameters.toVector()) {
      require(given.contains(parameter) || bound.contains(parameter), "a parameter gets no value");
    }
  }

  /// Numbers are checked against their ranges by branches; any other type must be exact.
  void checkExpr(ExprId id, TypeId expected, const Bound& bound) {
    const Expr& expr = exprs_[id];
    require(
        expr.type == expected || (types_[expr.type].isNumeric() && types_[expected].isNumeric()),
        "an expression has the wrong type");
    if (expr.kind == Expr::Kind::Variable) {
      require(bound.contains(expr.variable()), "a variable is unbound");
    }
    for (std::size_t index = 0; index < expr.operands.size(); ++index) {
      checkExpr(expr.operands[index], operandType(expr, index), bound);
    }
  }

  TypeId operandType(const Expr& expr, std::size_t index) {
    const TypeId first = exprs_[expr.operands.front()].type;
    switch (expr.kind) {
      case Expr::Kind::Tuple:
        require(types_.valueCount(expr.type) <= Types::mostValues, "a tuple has no finite type");
        return types_[expr.type].parts.at(index);
      case Expr::Kind::Select:
        return index == 0 ? first : expr.type;
      case Expr::Kind::Operation:
        require(!isComparison(expr.op) || isEquality(expr.op) || types_[first].ordered,
                "a type has no order");
        return isComparison(expr.op) ? first : expr.type;
      case Expr::Kind::Cast:
        break;
      case Expr::Kind::Projection:
        require(types_[first].parts.at(expr.value) == expr.type, "a projection has the wrong type");
        break;
      case Expr::Kind::Constant:
      case Expr::Kind::Variable:
        require(false, "a constant or a variable has operands");
        break;
    }
    return first;
  }

  const Program& program_;
  const Expressions& exprs_;
  const Types& types_;
  std::string where_;
  std::vector<std::string> problems_;
};

}  // namespace

std::vector<std::string> verify(const Program& program) {
  return Verifier(program).run();
}

}  // namespace lunsen::tccs
