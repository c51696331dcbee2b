#include "lunsen/compiler/crsm/memory.h"

#include <fmt/format.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {

checked::Leaves Memory::leavesOf(const checked::Expr& expr) const {
  std::optional<checked::Leaves> leaves = evaluateInRun(system_.declared, expr, *this);
  if (!leaves) {
    throw Fault(machine_, expr.range,
                fmt::format("'{}' divides by zero, goes out of range or has no true guard",
                            expr.range.oneLine()));
  }
  return std::move(*leaves);
}

Integer Memory::fitted(const checked::Leaves& leaves, TypeId type, SourceRange range) const {
  const Types& types = system_.declared.types;
  if (const std::optional<Integer> value = checked::valueOfType(types, type, leaves)) {
    return *value;
  }
  const std::optional<Integer> number = leaves.size() == 1 ? narrow(leaves.front()) : std::nullopt;
  const std::string shown = number ? types.show(type, *number) : "the value";
  const std::string domain =
      type == TypeId::RealTime ? "0.." + showTime(latestTime) : types.describe(type);
  throw Fault(machine_, range,
              fmt::format("{} is outside {}, in '{}'", shown, domain, range.oneLine()));
}

Integer Memory::valueOf(const checked::Expr& expr, TypeId type) const {
  return fitted(leavesOf(expr), type, expr.range);
}

Integer& Memory::cellOf(const checked::Expr& target) {
  const TypeId index = system_.declared.variables[target.variable].index;
  const Integer element = target.operands.empty() ? 0
                                                  : valueOf(target.operands.front(), index) -
                                                        system_.declared.types[index].low;
  return cells_[system_.homes[target.variable].firstCell + element];
}

void Memory::receive(const checked::Expr& target, Integer value, TypeId type) {
  const checked::Leaves leaves = checked::leavesOfValue(system_.declared.types, type, value);
  cellOf(target) = fitted(leaves, target.type, target.range);
}

void Memory::run(const checked::Command& command) {
  const auto& form = command.form;
  if (const auto* assignment = std::get_if<checked::Assignment>(&form)) {
    const Integer value =
        fitted(leavesOf(assignment->value), assignment->target.type, command.range);
    cellOf(assignment->target) = value;
  } else if (const auto* sequence = std::get_if<checked::Sequence>(&form)) {
    for (const checked::Command& part : sequence->commands) {
      run(part);
    }
  } else if (const auto* conditional = std::get_if<checked::If>(&form)) {
    runConditional(*conditional, command.range);
  } else if (const auto* loop = std::get_if<checked::While>(&form)) {
    while (holds(loop->condition)) {
      countRound(command.range);
      run(*loop->body);
    }
  } else if (const auto* counting = std::get_if<checked::For>(&form)) {
    runLoop(*counting);
  } else if (const auto* atomic = std::get_if<checked::Atomic>(&form)) {
    run(*atomic->body);
  } else if (const auto* claim = std::get_if<checked::Assert>(&form);
             claim != nullptr && !holds(claim->condition)) {
    throw Fault(machine_, command.range, fmt::format("'{}' fails", command.range.oneLine()));
  }
}

void Memory::runConditional(const checked::If& conditional, SourceRange range) {
  for (const checked::Branch& branch : conditional.branches) {
    if (holds(branch.guard)) {
      run(*branch.body);
      return;
    }
  }
  if (!conditional.otherwise) {
    throw Fault(machine_, range, "no guard of this 'if' is true");
  }
  run(**conditional.otherwise);
}

void Memory::runLoop(const checked::For& loop) {
  const checked::Variable& variable = system_.declared.variables[loop.counter];
  const Type& type = system_.declared.types[variable.type];
  Integer& counter = cells_[system_.homes[loop.counter].firstCell];
  for (Wide value = type.low; value <= type.high; ++value) {
    countRound(variable.name.range);
    counter = static_cast<Integer>(value);
    run(*loop.body);
  }
  // So that a finished loop tells no states apart.
  counter = 0;
}

void Memory::countRound(SourceRange loop) {
  constexpr std::uint64_t mostRounds = 1'000'000;
  budget_.spend();
  if (++rounds_ > mostRounds) {
    throw LimitReached(fmt::format("the loop on line {} has not ended after {}",
                                   loop.location().line, counted(mostRounds, "round")));
  }
}

}  // namespace lunsen::crsm
