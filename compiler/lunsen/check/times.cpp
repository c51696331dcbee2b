#include "lunsen/compiler/lunsen/check/times.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/types/time.h"

namespace lunsen::checked {
namespace {

bool isTime(const Expr& expr) {
  return expr.type == TypeId::RealTime;
}

}  // namespace

Expr asTime(Expr expr) {
  if (isTime(expr) || expr.type == TypeId::Invalid) {
    return expr;
  }
  Expr product{.kind = Expr::Kind::Operation,
               .type = TypeId::RealTime,
               .range = expr.range,
               .op = Operator::Multiply};
  product.operands.push_back(std::move(expr));
  product.operands.push_back({.type = TypeId::RealTime, .range = product.range, .value = timeUnit});
  return product;
}

bool hasTime(const std::vector<Expr>& exprs) {
  return llvm::any_of(exprs, isTime);
}

Expr alignTimes(const Scope& scope, Expr operation, SourceRange range) {
  const Operator op = operation.op;
  if (!hasTime(operation.operands)) {
    return operation;
  }
  if (op == Operator::Multiply && llvm::all_of(operation.operands, isTime)) {
    scope.error(range, "a time can be multiplied only by a whole number");
    return {};
  }
  if (op == Operator::Divide && !isTime(operation.operands.back())) {
    scope.error(range, "a time can be divided only by a time, since a part of it may not be exact",
                hintToRoundTime);
    return {};
  }
  if (op != Operator::Multiply) {
    for (Expr& operand : operation.operands) {
      operand = asTime(std::move(operand));
    }
  }
  if (isArithmetic(op) && op != Operator::Divide) {
    operation.type = TypeId::RealTime;
  }
  return operation;
}

Expr checkDecimal(const Scope& scope, const ast::Expr& syntax) {
  const std::optional<Time> time = parseTime(syntax.name.text);
  if (!scope.context().options.isTimed) {
    scope.error(syntax.range, "Lunsen has only whole numbers");
  } else if (!time) {
    scope.error(syntax.range, formOfTimes);
  } else {
    return {.type = TypeId::RealTime, .value = *time};
  }
  return {};
}

}  // namespace lunsen::checked
