#include "lunsen/compiler/lunsen/lower/expressions.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {

using Kind = checked::Expr::Kind;

Fragment ExprLowering::lower(const checked::Expr& expr) const {
  switch (expr.kind) {
    case Kind::Constant:
      return Result(exprs().constant(expr.type, expr.value));
    case Kind::Variable:
      return read(expr);
    case Kind::Tuple:
      return Into_l(lowerAll(expr.operands),
                    [&](Values parts) { return Result(exprs().tuple(parts)); });
    case Kind::Projection:
      return Into(lower(expr.operands.front()),
                  [&](ExprId tuple) { return Result(exprs().project(tuple, expr.value)); });
    case Kind::Conditional:
      return lowerConditional(expr);
    case Kind::Operation:
      return lowerOperation(expr);
    case Kind::Count:
      break;
  }
  throw std::logic_error("a label is used outside a property");
}

Fragment ExprLowering::lowerAs(const checked::Expr& expr, TypeId type) const {
  return Into(lower(expr), [&](ExprId value) { return resultAs(value, type, expr.range); });
}

Fragment ExprLowering::lowerIndex(const checked::PortUse& use) const {
  const PortBinding binding = frame_->portOf(use.port);
  if (use.index) {
    return lowerAs(*use.index, program().ports[binding.port].index);
  }
  return Result(binding.element ? exprs().variable(*binding.element) : ExprId::Unit);
}

Fragment ExprLowering::store(const checked::Expr& target, ExprId value) const {
  const RegisterId variable = frame_->registerOf(target.variable);
  const Fragment stored = resultAs(value, program().registers[variable].type, target.range);
  return Into_l({stored, lowerElement(target)}, [&](Values values) {
    return prefixed(put(variable, values[1], values[0]), Done());
  });
}

Fragment ExprLowering::read(const checked::Expr& expr) const {
  const checked::Variable& variable = source_->variables[expr.variable];
  if (variable.isCounter) {
    return Result(frame_->counterOf(expr.variable));
  }
  return Into(lowerElement(expr), [&](ExprId index) {
    const VarId value = exprs().addVariable(variable.name.text + "'", variable.type);
    return prefixed(get(frame_->registerOf(expr.variable), index, value),
                    Result(exprs().variable(value)));
  });
}

Fragment ExprLowering::lowerElement(const checked::Expr& variable) const {
  if (variable.operands.empty()) {
    return Result(ExprId::Unit);
  }
  return lowerAs(variable.operands.front(), source_->variables[variable.variable].index);
}

Fragment ExprLowering::lowerConditional(const checked::Expr& expr) const {
  const std::vector<checked::Expr>& operands = expr.operands;
  Fragment rest = operands.size() % 2 == 1 ? lower(operands.back())
                                           : faulty({Fault::Kind::NoTrueGuard, expr.range});
  for (std::size_t branch = operands.size() / 2; branch-- > 0;) {
    rest = Into(lower(operands[2 * branch]), [&](ExprId guard) {
      return ifThenElse(guard, lower(operands[2 * branch + 1]), std::move(rest));
    });
  }
  return rest;
}

Fragment ExprLowering::lowerOperation(const checked::Expr& expr) const {
  const Operator op = expr.op;
  if (op == Operator::And || op == Operator::Or) {
    return Into(lower(expr.operands.front()), [&](ExprId left) {
      Fragment right = lower(expr.operands.back());
      return op == Operator::And ? ifThenElse(left, std::move(right), Result(ExprId::False))
                                 : ifThenElse(left, Result(ExprId::True), std::move(right));
    });
  }
  return Into_l(lowerAll(expr.operands), [&](Values values) {
    if (values.size() == 1) {
      return isNeighbour(op) ? lowerNeighbour(expr, values[0])
                             : Result(exprs().unary(op, values[0]));
    }
    if (isEquality(op)) {
      const ExprId same = equal(values[0], values[1]);
      return Result(op == Operator::Equal ? same : exprs().unary(Operator::Not, same));
    }
    const ExprId zero = exprs().constant(TypeId::Number, 0);
    const ExprId defined =
        isDivision(op) ? exprs().binary(Operator::NotEqual, values[1], zero) : ExprId::True;
    return require(defined, {Fault::Kind::DivisionByZero, expr.range},
                   Result(exprs().binary(op, values[0], values[1])));
  });
}

Fragment ExprLowering::lowerNeighbour(const checked::Expr& expr, ExprId operand) const {
  const Type& type = exprs().types()[expr.type];
  const ExprId end = exprs().constant(expr.type, expr.op == Operator::Succ ? type.high : type.low);
  const ExprId defined =
      expr.type == TypeId::Number ? ExprId::True : exprs().binary(Operator::NotEqual, operand, end);
  return require(defined, {Fault::Kind::PastTheEnd, expr.range, operand, expr.type},
                 Result(exprs().unary(expr.op, operand)));
}

std::vector<Fragment> ExprLowering::lowerAll(const std::vector<checked::Expr>& operands) const {
  std::vector<Fragment> fragments;
  fragments.reserve(operands.size());
  for (const checked::Expr& operand : operands) {
    fragments.push_back(lower(operand));
  }
  return fragments;
}

Fragment ExprLowering::resultAs(ExprId value, TypeId type, SourceRange culprit) const {
  std::vector<std::pair<ExprId, TypeId>> toCheck;
  Fragment result = Result(narrowed(value, type, toCheck));
  for (const auto& [number, range] : llvm::reverse(toCheck)) {
    const Type& bounds = exprs().types()[range];
    const ExprId within = exprs().binary(
        Operator::And,
        exprs().binary(Operator::AtLeast, number, exprs().constant(range, bounds.low)),
        exprs().binary(Operator::AtMost, number, exprs().constant(range, bounds.high)));
    result = require(within, {Fault::Kind::OutOfRange, culprit, number, range}, std::move(result));
  }
  return result;
}

/// `value` as one of `type`, provided that the numbers added to `toCheck` are in their ranges.
ExprId ExprLowering::narrowed(ExprId value, TypeId type,
                              std::vector<std::pair<ExprId, TypeId>>& toCheck) const {
  const Type& wanted = exprs().types()[type];
  if (wanted.isNumeric()) {
    toCheck.emplace_back(value, type);
  }
  if (!wanted.isTuple()) {
    return value;
  }
  std::vector<ExprId> parts;
  for (const TypeId part : wanted.parts) {
    parts.push_back(narrowed(exprs().project(value, parts.size()), part, toCheck));
  }
  return exprs().tuple(type, parts);
}

/// Part by part, since two tuples may have different ranges.
ExprId ExprLowering::equal(ExprId left, ExprId right) const {
  const Type& type = exprs().types()[exprs()[left].type];
  if (!type.isTuple()) {
    return exprs().binary(Operator::Equal, left, right);
  }
  ExprId all = ExprId::True;
  for (std::size_t part = 0; part < type.parts.size(); ++part) {
    all = exprs().binary(Operator::And, all,
                         equal(exprs().project(left, part), exprs().project(right, part)));
  }
  return all;
}

}  // namespace lunsen::tccs
