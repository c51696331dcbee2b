#include "lunsen/compiler/gcl/program.h"

#include <map>

#include <fmt/format.h>

namespace lunsen::gcl {
namespace {

std::string_view signOf(Operator op) {
  static const std::map<Operator, std::string_view> own{
      {Operator::Or, "∨"},     {Operator::And, "∧"},       {Operator::Not, "¬"},
      {Operator::Equal, "=="}, {Operator::NotEqual, "!="}, {Operator::Modulo, "%"}};
  return own.contains(op) ? own.at(op) : spellingOf(op);
}

}  // namespace

std::string Variable::show(Integer value) const {
  return isBoolean ? fmt::to_string(value != 0) : fmt::to_string(value);
}

std::string Variable::action(Integer value) const {
  return fmt::format("{}!{}", name, show(value));
}

PointId Program::settled(PointId id) const {
  const std::vector<Command>& commands = points[id].commands;
  const bool isLastSkip = commands.size() == 1 && commands.front().kind == Command::Kind::Pause &&
                          commands.front().next == PointId::End;
  return isLastSkip ? PointId::End : id;
}

std::string Program::show(ExprId id) const {
  const Expr& expr = expressions[id];
  if (expr.kind == Expr::Kind::Variable) {
    return variables[expr.variable()].name;
  }
  if (expr.kind == Expr::Kind::Constant) {
    return expr.isBoolean ? (expr.value != 0 ? "True" : "False") : fmt::to_string(expr.value);
  }
  const auto operand = [&](ExprId part, bool mayEqual) {
    const Expr& inner = expressions[part];
    const bool bindsTighter = inner.kind != Expr::Kind::Operation ||
                              (expr.op != Operator::Not &&
                               precedenceOf(inner.op) + (mayEqual ? 1 : 0) > precedenceOf(expr.op));
    return bindsTighter ? show(part) : fmt::format("({})", show(part));
  };
  if (expr.op == Operator::Not || expr.op == Operator::Negate) {
    return fmt::format("{}{}", signOf(expr.op), operand(expr.left, false));
  }
  return fmt::format("{} {} {}", operand(expr.left, !isComparison(expr.op)), signOf(expr.op),
                     operand(expr.right, isLogical(expr.op)));
}

}  // namespace lunsen::gcl
