#pragma once

#include "lunsen/compiler/lunsen/tccs/expressions.h"
#include "lunsen/compiler/types/data.h"

namespace lunsen::tccs {

/// Leaves as expressions of TCCS.
class Terms {
public:
  using Leaf = ExprId;

  explicit Terms(Expressions& exprs) : exprs_(&exprs) {}

  const Types& types() const { return exprs_->types(); }
  ExprId constant(TypeId type, Integer value) const { return exprs_->constant(type, value); }
  ExprId cast(TypeId type, ExprId leaf) const { return exprs_->cast(type, leaf); }
  std::size_t known(ExprId leaf) const { return exprs_->constantOf(leaf).value(); }

  ExprId apply(Operator op, ExprId operand) const { return exprs_->unary(op, operand); }
  ExprId apply(Operator op, ExprId left, ExprId right) const;
  ExprId select(ExprId rank, std::span<const ExprId> choices) const;

  ExprId pack(TypeId tuple, std::span<const ExprId> parts) const {
    return exprs_->tuple(tuple, parts);
  }
  ExprId unpack(TypeId /*tuple*/, ExprId code, std::size_t part) const {
    return exprs_->project(code, part);
  }

private:
  Expressions* exprs_;
};

using TermBuilder = Data<Terms>;
/// A value of any type, as an expression for each leaf.
using Term = TermBuilder::Value;

}  // namespace lunsen::tccs
