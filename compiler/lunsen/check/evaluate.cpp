#include "lunsen/compiler/lunsen/check/evaluate.h"

#include "lunsen/runtime/support/budget.h"

namespace lunsen::checked {
namespace {

void appendLeaves(const Types& types, TypeId type, Integer value, Leaves& leaves) {
  if (!types[type].isTuple()) {
    leaves.push_back(value);
    return;
  }
  for (std::size_t index = 0; index < types[type].parts.size(); ++index) {
    appendLeaves(types, types[type].parts[index], types.part(type, value, index), leaves);
  }
}

std::optional<Integer> takeValue(const Types& types, TypeId type, std::span<const Wide>& leaves) {
  if (!types[type].isTuple()) {
    const Wide leaf = leaves.front();
    leaves = leaves.subspan(1);
    return types[type].contains(leaf) ? narrow(leaf) : std::nullopt;
  }
  llvm::SmallVector<Integer> parts;
  for (const TypeId partType : types[type].parts) {
    const std::optional<Integer> part = takeValue(types, partType, leaves);
    if (!part) {
      return std::nullopt;
    }
    parts.push_back(*part);
  }
  return types.pack(type, parts);
}

class Evaluator {
public:
  using Outcome = std::optional<Leaves>;

  Evaluator(const Program& program, const Store* store) : program_(program), store_(store) {}

  bool hasOverflowed() const { return hasOverflowed_; }

  Outcome evaluate(const Expr& expr) const {
    switch (expr.kind) {
      case Expr::Kind::Constant:
        return Leaves{expr.value};
      case Expr::Kind::Variable:
        return read(expr);
      case Expr::Kind::Tuple:
        return concatenate(expr.operands);
      case Expr::Kind::Projection:
        return project(expr.operands.front(), expr.value);
      case Expr::Kind::Conditional:
        return choose(expr.operands);
      case Expr::Kind::Operation:
        return operate(expr);
      case Expr::Kind::Count:
        break;
    }
    return store_ == nullptr ? Outcome() : Leaves{store_->threadsAt(expr.label)};
  }

private:
  Outcome read(const Expr& expr) const {
    const Types& types = program_.types;
    const Variable& variable = program_.variables[expr.variable];
    const Outcome indexLeaves = concatenate(expr.operands);
    const auto index =
        indexLeaves ? valueOfType(types, variable.index, *indexLeaves) : std::nullopt;
    if (store_ == nullptr || !index) {
      return std::nullopt;
    }
    const Integer value = store_->read(expr.variable, *index - types[variable.index].low);
    return leavesOfValue(types, variable.type, value);
  }

  Outcome concatenate(const std::vector<Expr>& parts) const {
    Leaves all;
    for (const Expr& part : parts) {
      const Outcome leaves = evaluate(part);
      if (!leaves) {
        return std::nullopt;
      }
      all.append(*leaves);
    }
    return all;
  }

  Outcome project(const Expr& tuple, Integer component) const {
    const Outcome leaves = evaluate(tuple);
    if (!leaves) {
      return std::nullopt;
    }
    const std::vector<TypeId>& parts = program_.types[tuple.type].parts;
    const Wide* first = leaves->begin();
    for (Integer earlier = 0; earlier < component; ++earlier) {
      first += program_.types[parts[earlier]].leafCount;
    }
    return Leaves(first, first + program_.types[parts[component]].leafCount);
  }

  Outcome choose(std::span<const Expr> operands) const {
    for (; operands.size() >= 2; operands = operands.subspan(2)) {
      const Outcome guard = evaluate(operands[0]);
      if (!guard) {
        return std::nullopt;
      }
      if (guard->front() != 0) {
        return evaluate(operands[1]);
      }
    }
    return operands.empty() ? std::nullopt : evaluate(operands.front());
  }

  Outcome operate(const Expr& expr) const {
    Outcome left = evaluate(expr.operands.front());
    const Wide decisive = expr.op == Operator::Or ? 1 : 0;
    const bool isConnective = expr.op == Operator::Or || expr.op == Operator::And;
    if (!left || (isConnective && left->front() == decisive)) {
      return left;
    }
    const Outcome right = expr.operands.size() == 2 ? evaluate(expr.operands.back()) : left;
    if (!right) {
      return std::nullopt;
    }
    if (isEquality(expr.op)) {
      return Leaves{(*left == *right) == (expr.op == Operator::Equal) ? 1 : 0};
    }
    const std::optional<Wide> result = apply(expr.op, left->front(), right->front());
    hasOverflowed_ = !result && !(isDivision(expr.op) && right->front() == 0);
    const bool isBounded = isNeighbour(expr.op) && expr.type != TypeId::Number;
    if (!result || (isBounded && !program_.types[expr.type].contains(*result))) {
      return std::nullopt;
    }
    return Leaves{*result};
  }

  const Program& program_;
  const Store* store_;
  mutable bool hasOverflowed_ = false;
};

}  // namespace

std::optional<Leaves> evaluate(const Program& program, const Expr& expr, const Store* store) {
  return Evaluator(program, store).evaluate(expr);
}

std::optional<Leaves> evaluateInRun(const Program& program, const Expr& expr, const Store& store) {
  const Evaluator evaluator(program, &store);
  std::optional<Leaves> value = evaluator.evaluate(expr);
  if (evaluator.hasOverflowed()) {
    throw LimitReached("an intermediate value passed the limit of 128 bits");
  }
  return value;
}

std::optional<Integer> valueOfType(const Types& types, TypeId type, const Leaves& leaves) {
  std::span<const Wide> rest = leaves;
  return takeValue(types, type, rest);
}

Leaves leavesOfValue(const Types& types, TypeId type, Integer value) {
  Leaves leaves;
  appendLeaves(types, type, value, leaves);
  return leaves;
}

}  // namespace lunsen::checked
