#include "lunsen/compiler/crsm/memory.h"

#include <fmt/format.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {

Leaves Memory::leavesOf(const checked::Expr& expr) const {
  std::optional<Leaves> leaves = evaluateInRun(system_.declared, expr, *this, counters_);
  if (!leaves) {
    throw Fault(machine_, expr.range,
                fmt::format("'{}' divides by zero, goes out of range or has no true guard",
                            expr.range.oneLine()));
  }
  return std::move(*leaves);
}

Leaves Memory::fitted(const Leaves& leaves, TypeId from, TypeId type, SourceRange range) const {
  const Types& types = system_.declared.types;
  if (auto value =
          converted(types, leaves, from == TypeId::RealTime ? TypeId::Number : from, type)) {
    return std::move(*value);
  }
  const std::optional<Integer> number =
      types[type].isScalar() ? narrow(leaves.front()) : std::nullopt;
  const std::string shown = number ? types.show(type, *number) : "the value";
  const std::string domain =
      type == TypeId::RealTime ? "0.." + showTime(latestTime) : types.describe(type);
  throw Fault(machine_, range,
              fmt::format("{} is outside {}, in '{}'", shown, domain, range.oneLine()));
}

Integer Memory::valueOf(const checked::Expr& expr, TypeId type) const {
  const Leaves value = fitted(leavesOf(expr), expr.type, type, expr.range);
  return static_cast<Integer>(Calculator(system_.declared.types).encode(type, value));
}

std::size_t Memory::firstCellOf(const checked::Expr& target) const {
  if (target.operands.empty()) {
    return system_.homes[target.variable].firstCell;
  }
  const Types& types = system_.declared.types;
  const TypeId whole = target.operands.front().type;
  const std::size_t first = firstCellOf(target.operands.front());
  if (types[whole].isTuple()) {
    return first + types.offsetOf(whole, target.value);
  }
  const Integer rank =
      valueOf(target.operands.back(), types[whole].index) - types[types[whole].index].low;
  if (types[whole].isQueue() && rank >= cells_[first]) {
    throw Fault(machine_, target.range,
                fmt::format("the queue has too few values for '{}'", target.range.oneLine()));
  }
  return first + (types[whole].isQueue() ? 1 : 0) + rank * types[target.type].leafCount;
}

void Memory::store(const checked::Expr& target, const Leaves& value) {
  std::size_t cell = firstCellOf(target);
  for (const Wide leaf : value) {
    cells_[cell++] = static_cast<Integer>(leaf);
  }
}

void Memory::receive(const checked::Expr& target, Integer value, TypeId type) {
  const Leaves leaves = Calculator(system_.declared.types).decode(type, value);
  store(target, fitted(leaves, type, target.type, target.range));
}

void Memory::run(const checked::Command& command) {
  const auto& form = command.form;
  if (const auto* assignment = std::get_if<checked::Assignment>(&form)) {
    const auto& [target, value] = *assignment;
    store(target, fitted(leavesOf(value), value.type, target.type, command.range));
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
  if (conditional.otherwise) {
    run(**conditional.otherwise);
  } else if (!conditional.maySkip) {
    throw Fault(machine_, range, "no guard of this 'if' is true");
  }
}

void Memory::runLoop(const checked::For& loop) {
  const checked::Variable& variable = system_.declared.variables[loop.binder.variable];
  const Calculator data(system_.declared.types);
  const Leaves set = loop.binder.set ? leavesOf(*loop.binder.set) : Leaves();
  for (Wide rank = 0; rank < data.types().valueCount(variable.type); ++rank) {
    countRound(variable.name.range);
    counters_[loop.binder.variable] = data.decode(variable.type, data.codeAt(variable.type, rank));
    if (set.empty() || data.isMember(set, rank) != 0) {
      run(*loop.body);
    }
  }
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
