#include "lunsen/compiler/gcl/machine.h"

#include <span>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::gcl {

bool Configuration::hasFaulted() const {
  return llvm::any_of(processes, [](const Process& process) { return process.fault.has_value(); });
}

bool Configuration::hasEnded() const {
  return llvm::all_of(processes,
                      [](const Process& process) { return process.point == PointId::End; });
}

Configuration Machine::initial() const {
  Configuration state{.processes = {{program_.settled(program_.start)}}};
  for (const VariableId id : IdRange<VariableId>{program_.sharedCount}) {
    state.shared.push_back(program_.variables[id].initial);
  }
  return state;
}

std::optional<Move> Machine::moveOf(const Configuration& state, std::size_t process) const {
  const Process& self = state.processes[process];
  Move move{self.point};
  for (const Command& command : self.isLive() ? std::span(program_.points[self.point].commands)
                                              : std::span<const Command>()) {
    const std::optional<Integer> holds = evaluate(command.guard, state, self, move.fault);
    if (holds == 0) {
      continue;
    }
    const std::optional<Integer> value =
        holds ? evaluate(command.value, state, self, move.fault) : std::nullopt;
    move.command = value ? &command : nullptr;
    move.value = value.value_or(0);
    return move;
  }
  return std::nullopt;
}

void Machine::take(const Move& move, std::size_t process, Configuration& state) const {
  if (move.command == nullptr) {
    state.processes[process].fault = move.fault;
    return;
  }
  const Command& command = *move.command;
  if (command.spawns()) {
    if (state.processes.size() == mostProcesses) {
      throw LimitReached(
          fmt::format("a run may have at most {} processes", fmt::group_digits(mostProcesses)));
    }
    state.processes.push_back(command.kind == Command::Kind::Spawn ? state.processes[process]
                                                                   : Process{});
    moveTo(command.child, state.processes.back());
  } else if (command.kind == Command::Kind::Assign) {
    (program_.isShared(command.target) ? state.shared[indexOf(command.target)]
                                       : state.processes[process].locals[command.target]) =
        move.value;
  }
  moveTo(command.next, state.processes[process]);
}

void Machine::moveTo(PointId point, Process& process) const {
  process.point = program_.settled(point);
  const std::vector<VariableId>& inSight = program_.scopes[program_.points[process.point].scope];
  std::erase_if(process.locals, [&](const auto& local) {
    return !sortedContains(inSight, local.first) ||
           local.second == program_.variables[local.first].initial;
  });
}

Integer Machine::valueOf(VariableId variable, const Configuration& state,
                         const Process& process) const {
  if (program_.isShared(variable)) {
    return state.shared[indexOf(variable)];
  }
  const auto found = process.locals.find(variable);
  return found == process.locals.end() ? program_.variables[variable].initial : found->second;
}

std::optional<Integer> Machine::evaluate(ExprId id, const Configuration& state,
                                         const Process& process, ExprId& fault) const {
  const Expr& expr = program_.expressions[id];
  if (expr.kind != Expr::Kind::Operation) {
    return expr.kind == Expr::Kind::Constant ? expr.value
                                             : valueOf(expr.variable(), state, process);
  }
  const std::optional<Integer> left = evaluate(expr.left, state, process, fault);
  if (!left || (expr.op == Operator::And && *left == 0) ||
      (expr.op == Operator::Or && *left != 0)) {
    return left;
  }
  const std::optional<Integer> right =
      expr.right == expr.left ? left : evaluate(expr.right, state, process, fault);
  if (!right) {
    return std::nullopt;
  }
  const std::optional<Wide> result = apply(expr.op, *left, *right);
  fault = id;
  return result ? narrow(*result) : std::nullopt;
}

bool Machine::satisfies(const Configuration& state, ExprId predicate) const {
  ExprId fault{};
  const std::optional<Integer> value = evaluate(predicate, state, {}, fault);
  if (!value) {
    failAt(program_.expressions[fault].range, "this predicate has no value in some reachable state",
           "it divides by zero or overflows there; guard it with 'and'");
  }
  return *value == 1;
}

std::string Machine::describeFault(const Process& process) const {
  const Expr& culprit = program_.expressions[*process.fault];
  return fmt::format(
      "'{}' {}", program_.show(*process.fault),
      isDivision(culprit.op) ? "divides by zero, or overflows" : "overflows 64 bits");
}

std::string nameOfProcess(std::size_t number) {
  return fmt::format("ι{}", number);
}

}  // namespace lunsen::gcl
