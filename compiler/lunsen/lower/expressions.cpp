#include "lunsen/compiler/lunsen/lower/expressions.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::tccs {

Fragment ExprLowering::lower(const checked::Expr& expr) const {
  const std::size_t firstVariable = exprs().variableCount();
  Fragment value = lowerForm(expr);
  program().provenances.noteScratch(firstVariable, expr, exprs());
  value.expression = &expr;
  return value;
}

Fragment ExprLowering::lowerForm(const checked::Expr& expr) const {
  using Kind = checked::Expr::Kind;
  switch (expr.kind) {
    case Kind::Constant:
      return Result(exprs().constant(expr.type, expr.value));
    case Kind::Variable:
    case Kind::Projection:
    case Kind::Index:
      return lowerPart(expr);
    case Kind::Tuple:
      return Into_l(lowerAll(expr.operands), [&](Values leaves) { return Result(leaves); });
    case Kind::Conditional:
      return lowerConditional(expr);
    case Kind::Operation:
      return lowerOperation(expr);
    case Kind::Count:
      return lowerCount(expr);
    case Kind::Convert:
      return lowerAs(expr.operands.front(), expr.type);
    case Kind::SetOf:
      return lowerSet(expr);
    case Kind::QueueOf:
      return lowerQueue(expr);
    case Kind::Member:
      return lowerMember(expr);
    case Kind::Size:
      return lowerSize(expr.operands.front());
    case Kind::Append:
    case Kind::Tail:
      return lowerQueueFunction(expr);
    case Kind::Quantified:
      return lowerQuantified(expr);
    case Kind::Call:
      return lowerCall(expr);
    case Kind::Self:
      break;
  }
  // The type lacks some threads while they are still being counted.
  const Integer self = std::min<Integer>(indexOf(site().thread) + 1, types()[expr.type].high);
  return Result(exprs().constant(expr.type, self));
}

std::vector<Fragment> ExprLowering::lowerAll(const std::vector<checked::Expr>& operands) const {
  std::vector<Fragment> fragments;
  fragments.reserve(operands.size());
  for (const checked::Expr& operand : operands) {
    fragments.push_back(lower(operand));
  }
  return fragments;
}

Fragment ExprLowering::lowerAs(const checked::Expr& expr, TypeId type) const {
  return Into_l({lower(expr)},
                [&](Values value) { return resultAs(value, expr.type, type, expr.range); });
}

Fragment ExprLowering::lowerCode(const checked::Expr& expr, TypeId type) const {
  return Into_l({lowerAs(expr, type)},
                [&](Values value) { return Result(terms().encode(type, value)); });
}

Fragment ExprLowering::lowerLabelIndex(const checked::Expr& index) const {
  ExprLowering direct = *this;
  direct.takesArguments_ = true;
  return direct.lower(index);
}

Fragment ExprLowering::resultAs(Values value, TypeId from, TypeId to, SourceRange culprit) const {
  TermBuilder::Demands demands;
  // Arithmetic on times gives times, which may be out of range.
  Term converted =
      terms().convert(value, from == TypeId::RealTime ? TypeId::Number : from, to, demands);
  if (types()[to].isNumeric()) {
    converted = {exprs().cast(to, converted.front())};
  }
  Fragment result =
      types()[to].isPlain || from == to ? Result(converted) : resultInVariables(converted);
  for (const auto& [holds, type, number] : llvm::reverse(demands)) {
    const auto kind = types()[type].isScalar() ? Fault::Kind::OutOfRange : Fault::Kind::DoesNotFit;
    result = require(holds, {kind, culprit, number, type}, std::move(result));
  }
  return result;
}

/// An expression is a tree to those who use it, so operations must not pile up in one.
Fragment ExprLowering::resultInVariables(Values value) const {
  std::vector<Binding> bindings;
  Term leaves;
  for (const ExprId leaf : value) {
    if (exprs()[leaf].operands.empty()) {
      leaves.push_back(leaf);
    } else {
      bindings.push_back({variableFor({&leaf, 1}), leaf});
      leaves.push_back(exprs().variable(bindings.back().variable));
    }
  }
  return bindings.empty() ? Result(leaves) : withBindings(std::move(bindings), Result(leaves));
}

/// The variables that the value has just been read into, or nothing if they are hard to tell.
Term ExprLowering::cellsBehind(const Place& place, Values value) const {
  const bool isCode = program().objects[place.object].layout == Layout::Codes;
  const Type& element = types()[types().innermostOf(place.type)];
  return !isCode || element.isPlain
             ? toCells(terms(), place.type, isCode ? Layout::Codes : Layout::Leaves, value)
             : Term();
}

Fragment ExprLowering::lowerPart(const checked::Expr& expr) const {
  if (isPlace(expr)) {
    return locate(expr, [&](const Place& place) {
      return Into_l({read(place)}, [&](Values value) {
        if (place.parts.empty()) {
          const Layout layout = program().objects[place.object].layout;
          program().provenances.noteValue({&expr}, place.type, layout, cellsBehind(place, value),
                                          exprs());
        }
        return resultAs(value, place.type, expr.type, expr.range);
      });
    });
  }
  if (expr.kind == checked::Expr::Kind::Variable) {
    const Term* const bound = frame_->find(&Frame::values, expr.variable);
    return Result(bound != nullptr ? *bound : *frame_->find(&Frame::arguments, expr.variable));
  }
  const checked::Expr& whole = expr.operands.front();
  return Into_l({lower(whole)}, [&](Values value) {
    if (expr.kind == checked::Expr::Kind::Projection) {
      return Result(terms().part(whole.type, value, expr.value));
    }
    const TypeId index = types()[whole.type].index;
    return Into(lowerCode(expr.operands.back(), index), [&](ExprId code) {
      const Place::Part part{whole.type, terms().rankOfCode(index, code), expr.range};
      return resultOfParts(value, {&part, 1});
    });
  });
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
    const Values left = values.first(values.size() / 2);
    const Values right = values.subspan(left.size());
    if (isEquality(op)) {
      const ExprId same = terms().equal(left, right);
      return Result(op == Operator::Equal ? same : exprs().unary(Operator::Not, same));
    }
    if (types()[expr.operands.front().type].isSet()) {
      return resultInVariables(terms().operateOnSets(op, left, right));
    }
    return lowerArithmetic(expr, values);
  });
}

Fragment ExprLowering::lowerArithmetic(const checked::Expr& expr, Values operands) const {
  const Operator op = expr.op;
  if (operands.size() == 1) {
    return isNeighbour(op) ? lowerNeighbour(expr, operands[0])
                           : Result(exprs().unary(op, operands[0]));
  }
  Fragment result = Result(exprs().binary(op, operands[0], operands[1]));
  if (!isDivision(op) && !isShift(op)) {
    return result;
  }
  const ExprId isAllowed = exprs().binary(isShift(op) ? Operator::AtLeast : Operator::NotEqual,
                                          operands[1], terms().number(0));
  const auto kind = isShift(op) ? Fault::Kind::NegativeShift : Fault::Kind::DivisionByZero;
  return require(isAllowed, {kind, expr.range}, std::move(result));
}

Fragment ExprLowering::lowerNeighbour(const checked::Expr& expr, ExprId operand) const {
  const Type& type = types()[expr.type];
  const ExprId end = exprs().constant(expr.type, expr.op == Operator::Succ ? type.high : type.low);
  const ExprId defined =
      expr.type == TypeId::Number ? ExprId::True : exprs().binary(Operator::NotEqual, operand, end);
  return require(defined, {Fault::Kind::PastTheEnd, expr.range, operand, expr.type},
                 Result(exprs().unary(expr.op, operand)));
}

Fragment ExprLowering::lowerCall(const checked::Expr& call) const {
  const Fragment arguments =
      Into_l(lowerAll(call.operands), [&](Values leaves) { return resultInVariables(leaves); });
  return Into_l({arguments}, [&](Values leaves) {
    Frame inner{.parent = frame_};
    for (const checked::VariableId parameter : call.function->parameters) {
      const Values value = leaves.first(types()[source_->variables[parameter].type].leafCount);
      inner.values[parameter] = {value.begin(), value.end()};
      leaves = leaves.subspan(value.size());
    }
    ExprLowering inside = *this;
    inside.enter(inner);
    return inside.lower(call.function->body);
  });
}

Fragment ExprLowering::lowerCount(const checked::Expr& count) const {
  const Census& census = frame_->frameOf(checked::ProcedureId::Main)->census.value();
  const auto threadsWith = [&](std::size_t mark) {
    const VarId threads = exprs().addVariable("threads", program().registers[census.counts].type);
    return prefixed(get(census.counts, terms().number(mark), threads),
                    Result(exprs().variable(threads)));
  };
  if (count.operands.empty()) {
    return threadsWith(indexOf(count.label));
  }
  const checked::Expr& index = count.operands.front();
  return Into_l({lower(index)}, [&](Values wanted) {
    Fragment rest = Result(terms().number(0));
    std::size_t mark = census.program->labelCount;
    for (const IndexedLabel& known : census.program->indexedLabels.items()) {
      if (known.label == indexOf(count.label)) {
        Term leaves;
        for (const TypeId leaf : types().leafTypesOf(index.type)) {
          leaves.push_back(exprs().constant(leaf, known.index[leaves.size()]));
        }
        rest = ifThenElse(terms().equal(wanted, leaves), threadsWith(mark), std::move(rest));
      }
      ++mark;
    }
    return rest;
  });
}

}  // namespace lunsen::tccs
