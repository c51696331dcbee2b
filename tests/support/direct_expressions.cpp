#include "lunsen/tests/support/direct_expressions.h"

#include <algorithm>

namespace lunsen::tests::direct {
namespace {

using checked::Expr;
using checked::Quantifier;
using Kind = Expr::Kind;

Datum truth(bool holds) {
  return {holds ? 1 : 0};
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

Wide powerOfTwo(Wide exponent) {
  if (exponent < 0) {
    throw Fault{};
  }
  return Wide{1} << exponent;
}

Datum calculate(Operator op, Wide left, Wide right) {
  switch (op) {
    case Operator::Less:
      return truth(left < right);
    case Operator::AtMost:
      return truth(left <= right);
    case Operator::Greater:
      return truth(left > right);
    case Operator::AtLeast:
      return truth(left >= right);
    case Operator::Add:
      return {left + right};
    case Operator::Subtract:
      return {left - right};
    case Operator::Multiply:
      return {left * right};
    case Operator::Divide:
      return {floorOfQuotient(left, right)};
    case Operator::Min:
      return {std::min(left, right)};
    case Operator::Max:
      return {std::max(left, right)};
    case Operator::BitAnd:
      return {left & right};
    case Operator::BitOr:
      return {left | right};
    case Operator::BitXor:
      return {left ^ right};
    case Operator::ShiftLeft:
      return {left * powerOfTwo(right)};
    case Operator::ShiftRight:
      return {floorOfQuotient(left, powerOfTwo(right))};
    default:
      return {left - right * floorOfQuotient(left, right)};
  }
}

bool has(const Datum& collection, const Datum& member) {
  return std::ranges::find(collection.parts, member) != collection.parts.end();
}

Datum without(Datum set, const Datum& unwanted) {
  std::erase_if(set.parts, [&](const Datum& member) { return has(unwanted, member); });
  return set;
}

Datum combineSets(Operator op, Datum left, const Datum& right) {
  switch (op) {
    case Operator::Add:
      std::ranges::copy(right.parts, std::back_inserter(left.parts));
      return setOf(std::move(left.parts));
    case Operator::Subtract:
      return without(left, right);
    case Operator::Multiply:
      return without(left, without(left, right));
    case Operator::AtMost:
      return truth(without(left, right).parts.empty());
    case Operator::AtLeast:
      return truth(without(right, left).parts.empty());
    case Operator::Less:
      return truth(left != right && without(left, right).parts.empty());
    default:
      return truth(left != right && without(right, left).parts.empty());
  }
}

/// The pieces may be rows or innermost elements, or the words of a set. Leaves make them all alike.
Datum assemble(const Types& types, const Expr& tuple, std::vector<Datum> pieces) {
  if (types[tuple.type].isTuple()) {
    return listOf(std::move(pieces));
  }
  std::vector<Integer> leaves;
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    std::ranges::copy(leavesOf(types, tuple.operands[piece].type, pieces[piece]),
                      std::back_inserter(leaves));
  }
  std::span<const Integer> rest = leaves;
  return takeValue(types, tuple.type, rest);
}

Datum collect(const Types& types, const Expr& expr, std::vector<Datum> members) {
  if (expr.value == 1) {
    std::erase_if(members, [&](const Datum& member) {
      return !fits(types, types[expr.type].element, member);
    });
  }
  Datum set = setOf(std::move(members));
  require(types, expr.type, set);
  return set;
}

Datum appended(const Types& types, TypeId type, Datum queue, const Datum& last) {
  queue.parts.push_back(last);
  require(types, type, queue);
  return queue;
}

Datum tailOf(Datum queue) {
  if (queue.parts.empty()) {
    throw Fault{};
  }
  queue.parts.erase(queue.parts.begin());
  return queue;
}

/// Any number will do that is not `nobody`, nor that of another thread.
Datum numberOf(const Path& thread) {
  constexpr Wide mostBranches = 64;
  Wide number = 1;
  for (const std::size_t branch : thread) {
    number = number * mostBranches + branch;
  }
  return {number};
}

}  // namespace

Datum Evaluator::operator()(const Expr& expr) const {
  const Types& types = program.types;
  switch (expr.kind) {
    case Kind::Constant:
      return {expr.value};
    case Kind::Variable:
    case Kind::Projection:
    case Kind::Index:
      return fetch(expr);
    case Kind::Tuple:
      return assemble(types, expr, operandsOf(expr));
    case Kind::Conditional:
      return choose(expr);
    case Kind::Operation:
      return operate(expr);
    case Kind::Count:
      return {count(expr.label, expr.operands.empty() ? std::nullopt
                                                      : std::optional((*this)(expr.operands[0])))};
    case Kind::Convert:
      return as(expr.type, expr.operands[0]);
    case Kind::SetOf:
      return collect(types, expr, operandsOf(expr));
    case Kind::QueueOf:
      return listOf(operandsOf(expr));
    case Kind::Member: {
      const std::vector<Datum> operands = operandsOf(expr);
      return truth(has(operands[1], operands[0]));
    }
    case Kind::Size:
      return {std::ssize((*this)(expr.operands[0]).parts)};
    case Kind::Append: {
      const std::vector<Datum> operands = operandsOf(expr);
      return appended(types, expr.type, operands[0], operands[1]);
    }
    case Kind::Tail:
      return tailOf((*this)(expr.operands[0]));
    case Kind::Quantified:
      return quantify(expr);
    case Kind::Call:
      return call(expr);
    case Kind::Self:
      break;
  }
  return numberOf(path);
}

Datum Evaluator::as(TypeId type, const Expr& expr) const {
  Datum value = (*this)(expr);
  require(program.types, type, value);
  return value;
}

Place Evaluator::locate(const Expr& expr) const {
  if (expr.kind == Kind::Variable) {
    return placeOf(world, path, expr.variable);
  }
  Place place = locate(expr.operands[0]);
  place.parts.push_back(selectedBy(expr));
  return place;
}

std::vector<Datum> Evaluator::domainOf(checked::VariableId variable, const Expr* set) const {
  return set == nullptr ? valuesOf(program.types, program.variables[variable].type)
                        : membersOf(program.types, set->type, (*this)(*set));
}

bool Evaluator::isPlace(const Expr& expr) const {
  if (expr.kind == Kind::Projection || expr.kind == Kind::Index) {
    return isPlace(expr.operands[0]);
  }
  return expr.kind == Kind::Variable && !bound.contains(expr.variable);
}

std::size_t Evaluator::selectedBy(const Expr& selection) const {
  if (selection.kind == Kind::Projection) {
    return selection.value;
  }
  const TypeId index = program.types[selection.operands[0].type].index;
  return positionIn(program.types, index, (*this)(selection.operands[1]));
}

std::vector<Datum> Evaluator::operandsOf(const Expr& expr) const {
  std::vector<Datum> values;
  values.reserve(expr.operands.size());
  for (const Expr& operand : expr.operands) {
    values.push_back((*this)(operand));
  }
  return values;
}

Datum Evaluator::fetch(const Expr& expr) const {
  if (isPlace(expr)) {
    const Place place = locate(expr);
    Datum value = read ? read(place) : contentOf(world, place);
    requireRanges(program.types, place, value);
    return value;
  }
  if (expr.kind == Kind::Variable) {
    return bound.at(expr.variable);
  }
  const Datum whole = (*this)(expr.operands[0]);
  const std::size_t part = selectedBy(expr);
  if (part >= whole.parts.size()) {
    throw Fault{};
  }
  return whole.parts[part];
}

Datum Evaluator::choose(const Expr& conditional) const {
  const std::vector<Expr>& operands = conditional.operands;
  for (std::size_t index = 0; index < operands.size(); index += 2) {
    if (index + 1 == operands.size()) {
      return (*this)(operands[index]);
    }
    if (holds(operands[index])) {
      return (*this)(operands[index + 1]);
    }
  }
  throw Fault{};
}

Datum Evaluator::quantify(const Expr& expr) const {
  const Expr* const set = expr.operands.size() == 2 ? &expr.operands.front() : nullptr;
  Evaluator inner = *this;
  Wide total = 0;
  std::vector<Datum> fitting;
  for (const Datum& value : domainOf(expr.variable, set)) {
    inner.bound[expr.variable] = value;
    const Wide result = inner(expr.operands.back()).number;
    if (expr.quantifier == (result == 0 ? Quantifier::Forall : Quantifier::Exists)) {
      return {result};
    }
    total += result;
    if (result != 0) {
      fitting.push_back(value);
    }
  }
  if (expr.quantifier == Quantifier::Forall || expr.quantifier == Quantifier::Exists) {
    return truth(expr.quantifier == Quantifier::Forall);
  }
  return expr.quantifier == Quantifier::Collect ? setOf(std::move(fitting)) : Datum{total};
}

Datum Evaluator::call(const Expr& expr) const {
  const std::vector<Datum> arguments = operandsOf(expr);
  Evaluator inner = *this;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    inner.bound[expr.function->parameters[index]] = arguments[index];
  }
  return inner(expr.function->body);
}

Datum Evaluator::operate(const Expr& expr) const {
  Datum left = (*this)(expr.operands.front());
  switch (expr.op) {
    case Operator::And:
      return left.number == 0 ? left : (*this)(expr.operands[1]);
    case Operator::Or:
      return left.number != 0 ? left : (*this)(expr.operands[1]);
    case Operator::Not:
      return truth(left.number == 0);
    case Operator::Negate:
      return {-left.number};
    case Operator::Abs:
      return {std::max(left.number, -left.number)};
    case Operator::Equal:
    case Operator::NotEqual:
      return truth((left == (*this)(expr.operands[1])) == (expr.op == Operator::Equal));
    case Operator::Succ:
    case Operator::Pred:
      left.number += expr.op == Operator::Succ ? 1 : -1;
      if (expr.type != TypeId::Number && !program.types[expr.type].contains(left.number)) {
        throw Fault{};
      }
      return left;
    default:
      break;
  }
  const Datum right = (*this)(expr.operands[1]);
  return program.types[expr.operands[0].type].isSet()
             ? combineSets(expr.op, std::move(left), right)
             : calculate(expr.op, left.number, right.number);
}

}  // namespace lunsen::tests::direct
