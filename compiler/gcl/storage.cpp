#include "lunsen/compiler/gcl/storage.h"

namespace lunsen::gcl {
namespace {

Word highestIn(Interval range) {
  return static_cast<Word>(range.high - range.low);
}

}  // namespace

void Storage::add(VariableId variable, Interval range) {
  if (homes_.contains(variable)) {
    return;
  }
  const Home home{build_.addSlot(highestIn(range)), range};
  ts::System& system = build_.system;
  system.slots[home.slot].set(system.blank.data(),
                              home.encode(program_.variables[variable].initial));
  homes_.emplace(variable, home);
}

ts::ExprId Storage::valueOf(ExprId id) {
  if (const auto found = translated_.find(indexOf(id)); found != translated_.end()) {
    return found->second;
  }
  const ts::ExprId value = translate(program_.expressions[id]);
  translated_[indexOf(id)] = value;
  return value;
}

/// A variable that is in sight at no point of this process has no slot.
ts::ExprId Storage::valueOf(VariableId variable) {
  if (!homes_.contains(variable)) {
    return build_.constant(program_.variables[variable].initial);
  }
  const Home& home = homeOf(variable);
  return build_.apply(Operator::Add, build_.load(home.slot, highestIn(home.range)),
                      static_cast<Integer>(home.range.low));
}

ts::ExprId Storage::translate(const Expr& expr) {
  if (expr.kind == Expr::Kind::Constant) {
    return build_.constant(expr.value);
  }
  if (expr.kind == Expr::Kind::Variable) {
    return valueOf(expr.variable());
  }
  const ts::ExprId left = valueOf(expr.left);
  return build_.apply(expr.op, left,
                      expr.right == expr.left ? ts::ExprId::Zero : valueOf(expr.right));
}

std::vector<Hazard> Storage::hazardsOf(ExprId id) {
  std::vector<Hazard> hazards;
  addHazards(id, ts::ExprId::One, hazards);
  return hazards;
}

void Storage::addHazards(ExprId id, ts::ExprId isReached, std::vector<Hazard>& hazards) {
  const Expr& expr = program_.expressions[id];
  if (expr.kind != Expr::Kind::Operation) {
    return;
  }
  addHazards(expr.left, isReached, hazards);
  if (expr.op == Operator::And || expr.op == Operator::Or) {
    const ts::ExprId left = valueOf(expr.left);
    const ts::ExprId goesOn = expr.op == Operator::And ? left : build_.apply(Operator::Not, left);
    addHazards(expr.right, build_.apply(Operator::And, isReached, goesOn), hazards);
  } else if (expr.right != expr.left) {
    addHazards(expr.right, isReached, hazards);
  }
  if (const ts::ExprId fault = faultOf(id); fault != ts::ExprId::Zero) {
    hazards.push_back({id, build_.apply(Operator::And, isReached, fault)});
  }
}

/// The system computes with 128 bits, so an overflow is a value out of range.
ts::ExprId Storage::faultOf(ExprId operation) {
  using Limits = std::numeric_limits<Integer>;
  const Expr& expr = program_.expressions[operation];
  const ts::ExprId byZero = isDivision(expr.op)
                                ? build_.apply(Operator::Equal, valueOf(expr.right), 0)
                                : ts::ExprId::Zero;
  const ts::ExprId value = valueOf(operation);
  if (expr.op == Operator::Modulo || build_.system.expressions[value].bounds.isBounded()) {
    return byZero;
  }
  const ts::ExprId isTooLow = build_.apply(Operator::Less, value, Limits::min());
  const ts::ExprId isTooHigh = build_.apply(Operator::Greater, value, Limits::max());
  return build_.joined(Operator::Or, std::array{byZero, isTooLow, isTooHigh});
}

void Storage::assign(VariableId variable, ts::ExprId value) {
  const Home& home = homeOf(variable);
  build_.store(home.slot,
               build_.apply(Operator::Subtract, value, static_cast<Integer>(home.range.low)));
}

void Storage::reset(VariableId variable) {
  assign(variable, build_.constant(program_.variables[variable].initial));
}

}  // namespace lunsen::gcl
