#include "lunsen/compiler/typed_ccs/evaluate.h"

#include <fmt/format.h>
#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::typed_ccs {
namespace {

class Evaluator {
public:
  Evaluator(const Environment& environment, const Types& types)
      : environment_(environment), types_(types) {}

  Wide valueOf(const Expr& expr) const {
    const auto operand = [&](std::size_t index) { return valueOf(expr.operands[index]); };
    switch (expr.kind) {
      case Expr::Kind::Variable:
        return environment_[expr.value];
      case Expr::Kind::Tuple:
        return packed(expr);
      case Expr::Kind::Projection:
        return types_.part(expr.operands.front().type, static_cast<Integer>(operand(0)),
                           expr.value);
      case Expr::Kind::Operation:
        return applied(expr);
      case Expr::Kind::Conditional:
        return operand(operand(0) != 0 ? 1 : 2);
      case Expr::Kind::Select:
        return selected(expr);
      case Expr::Kind::Code:
        return operand(0);
      case Expr::Kind::Decode:
        return fitted(operand(0), expr);
      default:
        return expr.value;
    }
  }

private:
  Wide packed(const Expr& tuple) const {
    llvm::SmallVector<Integer> parts;
    for (const Expr& part : tuple.operands) {
      parts.push_back(static_cast<Integer>(valueOf(part)));
    }
    return types_.pack(tuple.type, parts);
  }

  Wide applied(const Expr& operation) const {
    const Wide left = valueOf(operation.operands.front());
    if ((operation.op == Operator::And && left == 0) ||
        (operation.op == Operator::Or && left != 0)) {
      return left;
    }
    const Wide right = operation.operands.size() > 1 ? valueOf(operation.operands.back()) : 0;
    const bool isAllowed = operation.op != Operator::BitCount || (left >= 0 && left <= UINT16_MAX);
    const std::optional<Wide> result = isAllowed ? apply(operation.op, left, right) : std::nullopt;
    if (!result) {
      failAt(operation.range, "this has no value", "it divides by zero, or is out of range");
    }
    if (isNeighbour(operation.op) && operation.type != TypeId::Number &&
        !types_[operation.type].contains(*result)) {
      failAt(operation.range, "this steps past the end of " + types_.describe(operation.type));
    }
    return *result;
  }

  Wide selected(const Expr& select) const {
    const Wide place = valueOf(select.operands.front());
    if (place < 0 || place + 1 >= std::ssize(select.operands)) {
      failAt(select.range, fmt::format("there is no value number {} to select", place));
    }
    return valueOf(select.operands[static_cast<std::size_t>(place) + 1]);
  }

  Wide fitted(Wide value, const Expr& expr) const {
    const bool fits =
        expr.type == TypeId::Number ? narrow(value).has_value() : types_[expr.type].contains(value);
    if (!fits) {
      failAt(expr.range, fmt::format("{} is outside {}", value, types_.describe(expr.type)));
    }
    return value;
  }

  const Environment& environment_;
  const Types& types_;
};

}  // namespace

Integer evaluate(const Expr& expr, const Environment& environment, const Types& types) {
  return static_cast<Integer>(Evaluator(environment, types).valueOf(expr));
}

}  // namespace lunsen::typed_ccs
