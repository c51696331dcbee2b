#include "lunsen/compiler/lunsen/compile/translator.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {

ts::ExprId Translator::offsetIn(TypeId type, ts::ExprId value) const {
  return build_.apply(Operator::Subtract, value, types_[type].low);
}

ts::ExprId Translator::valueIn(TypeId type, ts::ExprId offset) const {
  return build_.apply(Operator::Add, offset, types_[type].low);
}

ts::ExprId Translator::translate(ExprId id, Variables variables) const {
  const Expr& expr = exprs_[id];
  if (expr.kind == Expr::Kind::Tuple) {
    return pack(expr, variables);
  }
  llvm::SmallVector<ts::ExprId, 3> operands;
  for (const ExprId operand : expr.operands) {
    operands.push_back(translate(operand, variables));
  }
  switch (expr.kind) {
    case Expr::Kind::Variable:
      return variables(expr.variable());
    case Expr::Kind::Cast:
      return operands[0];
    case Expr::Kind::Projection:
      return project(operands[0], exprs_[expr.operands[0]].type, expr.value);
    case Expr::Kind::Operation:
      return build_.apply(expr.op, operands[0],
                          operands.size() == 2 ? operands[1] : ts::ExprId::Zero);
    case Expr::Kind::Select:
      return select(operands[0], expr.value, std::span(operands).subspan(1));
    case Expr::Kind::Constant:
    case Expr::Kind::Tuple:
      break;
  }
  return build_.constant(expr.value);
}

ts::ExprId Translator::pack(const Expr& tuple, Variables variables) const {
  ts::ExprId code = ts::ExprId::Zero;
  for (const auto& [type, part] : llvm::zip(types_[tuple.type].parts, tuple.operands)) {
    code = appendPart(code, type, translate(part, variables));
  }
  return code;
}

ts::ExprId Translator::appendPart(ts::ExprId code, TypeId type, ts::ExprId value) const {
  const ts::ExprId shifted =
      build_.apply(Operator::Multiply, code, static_cast<Integer>(types_.valueCount(type)));
  return build_.apply(Operator::Add, offsetIn(type, value), shifted);
}

ts::ExprId Translator::project(ts::ExprId tuple, TypeId type, std::size_t part) const {
  const std::vector<TypeId>& parts = types_[type].parts;
  Integer below = 1;
  for (const TypeId later : llvm::drop_begin(parts, part + 1)) {
    below *= static_cast<Integer>(types_.valueCount(later));
  }
  const ts::ExprId upper = build_.apply(Operator::Divide, tuple, below);
  return valueIn(parts[part], build_.apply(Operator::Modulo, upper,
                                           static_cast<Integer>(types_.valueCount(parts[part]))));
}

/// By bisection.
ts::ExprId Translator::select(ts::ExprId index, Integer first,
                              std::span<const ts::ExprId> choices) const {
  if (choices.size() == 1) {
    return choices.front();
  }
  const std::size_t half = choices.size() / 2;
  const Integer middle = first + static_cast<Integer>(half);
  const ts::ExprId lower = select(index, first, choices.first(half));
  const ts::ExprId upper = select(index, middle, choices.subspan(half));
  return build_.conditional(build_.apply(Operator::Less, index, middle), lower, upper);
}

bool interferes(const std::vector<Binding>& bindings, const Expressions& exprs) {
  std::set<VarId> bound;
  bool seesNewValue = false;
  for (const Binding& binding : bindings) {
    exprs.forEachVariable(binding.value,
                          [&](VarId used) { seesNewValue = seesNewValue || bound.contains(used); });
    bound.insert(binding.variable);
  }
  return seesNewValue;
}

}  // namespace lunsen::tccs
