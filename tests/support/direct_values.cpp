#include "lunsen/tests/support/direct_values.h"

#include <algorithm>

namespace lunsen::tests::direct {
namespace {

using Kind = checked::Expr::Kind;

std::vector<TypeId> leafTypes(const Types& types, TypeId type) {
  if (!types[type].isTuple()) {
    return {type};
  }
  std::vector<TypeId> leaves;
  for (const TypeId part : types[type].parts) {
    std::ranges::copy(leafTypes(types, part), std::back_inserter(leaves));
  }
  return leaves;
}

Datum partOf(const Types& types, TypeId tuple, const Datum& value, std::size_t part) {
  auto first = value.begin();
  for (std::size_t earlier = 0; earlier < part; ++earlier) {
    first += std::ssize(leafTypes(types, types[tuple].parts[earlier]));
  }
  return {first, first + std::ssize(leafTypes(types, types[tuple].parts[part]))};
}

Wide floorOfQuotient(Wide left, Wide right) {
  if (right == 0) {
    throw Fault{};
  }
  if (right < 0) {
    return floorOfQuotient(-left, -right);
  }
  return left >= 0 ? left / right : -((-left + right - 1) / right);
}

Wide calculate(Operator op, Wide left, Wide right) {
  switch (op) {
    case Operator::Less:
      return left < right ? 1 : 0;
    case Operator::AtMost:
      return left <= right ? 1 : 0;
    case Operator::Greater:
      return left > right ? 1 : 0;
    case Operator::AtLeast:
      return left >= right ? 1 : 0;
    case Operator::Add:
      return left + right;
    case Operator::Subtract:
      return left - right;
    case Operator::Multiply:
      return left * right;
    case Operator::Divide:
      return floorOfQuotient(left, right);
    default:
      return left - right * floorOfQuotient(left, right);
  }
}

}  // namespace

std::vector<Datum> valuesOf(const Types& types, TypeId type) {
  std::vector<Datum> values{{}};
  for (const TypeId leaf : leafTypes(types, type)) {
    std::vector<Datum> longer;
    for (const Datum& value : values) {
      for (Wide next = types[leaf].low; next <= types[leaf].high; ++next) {
        longer.push_back(value);
        longer.back().push_back(next);
      }
    }
    values = std::move(longer);
  }
  return values;
}

std::size_t positionIn(const Types& types, TypeId type, const Datum& value) {
  const std::vector<Datum> values = valuesOf(types, type);
  const auto found = std::ranges::find(values, value);
  if (found == values.end()) {
    throw Fault{};
  }
  return found - values.begin();
}

std::string show(const Types& types, TypeId type, const Datum& value) {
  if (!types[type].isTuple()) {
    const auto number = static_cast<Integer>(value.front());
    return types[type].isNumeric() ? std::to_string(number) : types[type].constants[number];
  }
  std::string text;
  for (std::size_t part = 0; part < types[type].parts.size(); ++part) {
    text += part == 0 ? '(' : ',';
    text += show(types, types[type].parts[part], partOf(types, type, value, part));
  }
  return text.empty() ? text : text + ')';
}

Datum Evaluator::operator()(const checked::Expr& expr) const {
  Datum value;
  switch (expr.kind) {
    case Kind::Constant:
      return {expr.value};
    case Kind::Variable:
      return read(expr.variable, elementOf(expr));
    case Kind::Count:
      return {count(expr.label)};
    case Kind::Projection:
      return partOf(program.types, expr.operands[0].type, (*this)(expr.operands[0]), expr.value);
    case Kind::Operation:
      return operate(expr);
    case Kind::Tuple:
      for (const checked::Expr& part : expr.operands) {
        std::ranges::copy((*this)(part), std::back_inserter(value));
      }
      return value;
    case Kind::Conditional:
      break;
  }
  for (std::size_t index = 0; index < expr.operands.size(); index += 2) {
    if (index + 1 == expr.operands.size()) {
      return (*this)(expr.operands[index]);
    }
    if (holds(expr.operands[index])) {
      return (*this)(expr.operands[index + 1]);
    }
  }
  throw Fault{};
}

Datum Evaluator::as(TypeId type, const checked::Expr& expr) const {
  Datum value = (*this)(expr);
  positionIn(program.types, type, value);
  return value;
}

std::size_t Evaluator::elementOf(const checked::Expr& variable) const {
  const TypeId index = program.variables[variable.variable].index;
  return variable.operands.empty()
             ? 0
             : positionIn(program.types, index, (*this)(variable.operands[0]));
}

Datum Evaluator::operate(const checked::Expr& expr) const {
  Datum left = (*this)(expr.operands.front());
  switch (expr.op) {
    case Operator::And:
      return left[0] == 0 ? left : (*this)(expr.operands[1]);
    case Operator::Or:
      return left[0] != 0 ? left : (*this)(expr.operands[1]);
    case Operator::Not:
      return {1 - left[0]};
    case Operator::Negate:
      return {-left[0]};
    case Operator::Equal:
    case Operator::NotEqual:
      return {(left == (*this)(expr.operands[1])) == (expr.op == Operator::Equal) ? 1 : 0};
    case Operator::Succ:
    case Operator::Pred:
      left[0] += expr.op == Operator::Succ ? 1 : -1;
      if (expr.type != TypeId::Number) {
        positionIn(program.types, expr.type, left);
      }
      return left;
    default:
      return {calculate(expr.op, left[0], (*this)(expr.operands[1])[0])};
  }
}

}  // namespace lunsen::tests::direct
