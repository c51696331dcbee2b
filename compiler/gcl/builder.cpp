#include "lunsen/compiler/gcl/builder.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

namespace lunsen::gcl {
namespace {

/// Everything that walks an expression recursively relies on this.
constexpr std::uint32_t highestExpression = 1000;
constexpr std::size_t mostVariables = 4096;
constexpr std::size_t mostExpressions = 4'000'000;

}  // namespace

void Builder::declare(SourceRange name, bool isBoolean, Integer initial) {
  const VariableId id = program_.variables.add({std::string(name.text()), isBoolean, initial});
  if (!scopes_.back().names.emplace(name.text(), id).second) {
    failAt(name, fmt::format("'{}' is declared twice", name.text()));
  }
  if (scopes_.size() == 1) {
    ++program_.sharedCount;
  } else {
    program_.scopes[scopes_.back().id].push_back(id);
  }
  if (program_.variables.size() > mostVariables) {
    failAt(name, "a program may have at most " + counted(mostVariables, "variable"));
  }
}

void Builder::openScope() {
  scopes_.push_back({program_.scopes.add(program_.scopes[scopes_.back().id])});
}

void Builder::closeScope() {
  scopes_.pop_back();
}

void Builder::declareProcedure(SourceRange name) {
  if (!procedures_.emplace(name.text(), program_.points.add({name})).second) {
    failAt(name, fmt::format("'{}' is declared twice", name.text()));
  }
}

void Builder::defineProcedure(SourceRange name, PointId body) {
  program_.points[procedures_.find(name.text())->second] = program_.points[body];
}

ExprId Builder::constant(SourceRange range, bool isBoolean, Integer value) {
  return program_.expressions.add({Expr::Kind::Constant, isBoolean, range, value});
}

ExprId Builder::variable(SourceRange name) {
  const VariableId id = find(name);
  return program_.expressions.add(
      {Expr::Kind::Variable, program_.variables[id].isBoolean, name, indexOf(id)});
}

ExprId Builder::operation(SourceRange range, Operator op, ExprId left, ExprId right) {
  const bool takesBooleans =
      isLogical(op) || (isEquality(op) && program_.expressions[left].isBoolean);
  requireType(left, takesBooleans);
  requireType(right, takesBooleans);
  const std::uint32_t height =
      1 + std::max(program_.expressions[left].height, program_.expressions[right].height);
  if (height > highestExpression || program_.expressions.size() > mostExpressions) {
    failAt(range, "this expression is too long, with the guards around it");
  }
  return program_.expressions.add(
      {Expr::Kind::Operation, !isArithmetic(op), range, 0, op, left, right, height});
}

void Builder::requireType(ExprId id, bool isBoolean) const {
  if (const Expr& expr = program_.expressions[id]; expr.isBoolean != isBoolean) {
    failAt(expr.range,
           isBoolean ? "expected a boolean, found a number" : "expected a number, found a boolean");
  }
}

PointId Builder::skip(SourceRange range, PointId next) {
  return single({Command::Kind::Pause, range, next});
}

PointId Builder::assign(SourceRange range, SourceRange name, ExprId value, PointId next) {
  const VariableId target = find(name);
  requireType(value, program_.variables[target].isBoolean);
  return single({.kind = Command::Kind::Assign,
                 .range = range,
                 .next = next,
                 .target = target,
                 .value = value});
}

PointId Builder::spawn(SourceRange range, PointId child, PointId next) {
  return single({.kind = Command::Kind::Spawn, .range = range, .next = next, .child = child});
}

PointId Builder::call(SourceRange range, SourceRange name, PointId next) {
  const auto found = procedures_.find(name.text());
  if (found == procedures_.end()) {
    const auto names = llvm::make_first_range(procedures_);
    failAt(name, fmt::format("there is no procedure named '{}'", name.text()),
           suggestion(name.text(), std::vector<std::string>(names.begin(), names.end())));
  }
  return single(
      {.kind = Command::Kind::Call, .range = range, .next = next, .child = found->second});
}

PointId Builder::guarded(SourceRange range, ExprId guard, PointId body) {
  return program_.points.add({range, scopes_.back().id, commandsUnder(guard, body)});
}

PointId Builder::choice(SourceRange range, PointId then, ExprId condition, PointId otherwise) {
  std::vector<Command> commands = commandsUnder(condition, then);
  llvm::append_range(commands, commandsUnder(negation(condition), otherwise));
  return program_.points.add({range, scopes_.back().id, std::move(commands)});
}

/// The exit has a label too, since a schedule in which it could not be taken is another run.
PointId Builder::defineLoop(PointId head, ExprId condition, PointId body, PointId next) {
  std::vector<Command> commands = commandsUnder(condition, body);
  commands.push_back({Command::Kind::Skip, program_.expressions[condition].range,
                      program_.settled(next), negation(condition)});
  program_.points[head].commands = std::move(commands);
  return head;
}

VariableId Builder::find(SourceRange name) const {
  for (const Scope& scope : llvm::reverse(scopes_)) {
    if (const auto found = scope.names.find(name.text()); found != scope.names.end()) {
      return found->second;
    }
  }
  std::vector<std::string> names;
  for (const Scope& scope : scopes_) {
    llvm::append_range(names, llvm::make_first_range(scope.names));
  }
  const std::string guess = suggestion(name.text(), names);
  failAt(name, fmt::format("there is no variable named '{}'", name.text()),
         guess.empty() ? fmt::format("give it a first value: {} |-> 0,", name.text()) : guess);
}

PointId Builder::single(Command command) {
  command.next = program_.settled(command.next);
  return program_.points.add({command.range, scopes_.back().id, {command}});
}

std::vector<Command> Builder::commandsUnder(ExprId guard, PointId body) {
  requireType(guard, true);
  const Expr condition = program_.expressions[guard];
  const bool isTrue = condition.kind == Expr::Kind::Constant && condition.value != 0;
  std::vector<Command> commands = program_.points[body].commands;
  for (Command& command : commands) {
    command.kind = command.kind == Command::Kind::Pause ? Command::Kind::Skip : command.kind;
    if (!isTrue) {
      command.guard = command.guard == ExprId::True
                          ? guard
                          : operation(condition.range, Operator::And, guard, command.guard);
    }
  }
  return commands;
}

}  // namespace lunsen::gcl
