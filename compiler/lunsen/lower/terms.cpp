#include "lunsen/compiler/lunsen/lower/terms.h"

namespace lunsen::tccs {

/// The operations on compound values are written for the general case, and so are full of these.
ExprId Terms::apply(Operator op, ExprId left, ExprId right) const {
  const std::optional<Integer> second = exprs_->constantOf(right);
  const bool ignoresZero = op == Operator::Add || op == Operator::BitOr || op == Operator::BitXor;
  if (ignoresZero && (second == 0 || exprs_->constantOf(left) == 0)) {
    return second == 0 ? left : right;
  }
  const Interval bounds = (*exprs_)[left].bounds;
  const bool isBelow = second && bounds.low >= 0 && bounds.high < *second;
  if ((op == Operator::Modulo && isBelow) ||
      ((op == Operator::Multiply || op == Operator::Divide) && second == 1)) {
    return left;
  }
  const ExprId result = exprs_->binary(op, left, right);
  const Interval range = (*exprs_)[result].bounds;
  return isArithmetic(op) && range.low == range.high
             ? constant(TypeId::Number, static_cast<Integer>(range.low))
             : result;
}

ExprId Terms::select(ExprId rank, std::span<const ExprId> choices) const {
  const TypeId type = (*exprs_)[choices.front()].type;
  return exprs_->select(types()[type].isNumeric() ? TypeId::Number : type, rank, 0, choices);
}

}  // namespace lunsen::tccs
