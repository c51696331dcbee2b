#include "lunsen/runtime/system/builder.h"

#include <bit>

namespace lunsen::ts {
namespace {

constexpr unsigned bitsInWord = 64;

/// The least integer is left out, since its negation does not fit.
bool fitsMachineWord(Interval bounds) {
  return bounds.isBounded() && bounds.low > std::numeric_limits<Integer>::min();
}

/// An index that is out of range stands only in code that cannot be reached.
std::size_t clampedIndex(Integer index, std::size_t count) {
  return std::clamp<Integer>(index, 0, static_cast<Integer>(count) - 1);
}

SlotId slotAfter(SlotId first, Integer index, std::size_t count) {
  return idAt<SlotId>(indexOf(first) + clampedIndex(index, count));
}

}  // namespace

Builder::Builder() {
  constant(0);
  constant(1);
}

// Slots

SlotId Builder::addSlot(Word highest) {
  return addSlotOf(static_cast<unsigned>(std::bit_width(highest)));
}

/// No element may lie across two words, so those of a long array get a width that divides a word.
SlotId Builder::addArray(std::size_t count, Word highest) {
  auto bits = static_cast<unsigned>(std::bit_width(highest));
  if (count * bits > bitsInWord) {
    bits = std::bit_ceil(bits);
  }
  if (usedBits_ > 0 && usedBits_ + count * bits > bitsInWord) {
    beginWord();
  }
  const auto first = idAt<SlotId>(system.slots.size());
  for (std::size_t index = 0; index < count; ++index) {
    addSlotOf(bits);
  }
  return first;
}

SlotId Builder::addSlotOf(unsigned bits) {
  if (bits == 0) {
    return system.slots.add({});
  }
  if (usedBits_ + bits > bitsInWord) {
    beginWord();
  }
  const Slot slot{static_cast<std::uint32_t>(system.width() - 1),
                  static_cast<std::uint8_t>(usedBits_), static_cast<std::uint8_t>(bits)};
  usedBits_ += bits;
  return system.slots.add(slot);
}

void Builder::beginWord() {
  system.blank.push_back(0);
  usedBits_ = 0;
}

// Expressions

ExprId Builder::constant(Integer value) {
  return intern({.value = value, .bounds = {value, value}});
}

ExprId Builder::load(SlotId slot, Word highest) {
  if (highest == 0) {
    return ExprId::Zero;
  }
  return intern({.kind = Expr::Kind::Slot, .value = indexOf(slot), .bounds = {0, highest}});
}

ExprId Builder::element(SlotId first, std::size_t count, ExprId index, Word highest) {
  if (const std::optional<Integer> known = constantOf(index); known || highest == 0) {
    return load(slotAfter(first, known.value_or(0), count), highest);
  }
  return intern({.kind = Expr::Kind::Element,
                 .operands = {index},
                 .value = indexOf(first),
                 .bounds = {0, highest}});
}

ExprId Builder::load(Temp temp, Interval bounds) {
  return intern({.kind = temp.isLasting ? Expr::Kind::LastingTemp : Expr::Kind::Temp,
                 .value = temp.number,
                 .bounds = bounds});
}

ExprId Builder::lookup(const std::vector<std::uint32_t>& table, ExprId index) {
  const auto [least, most] = std::ranges::minmax(table);
  if (const std::optional<Integer> known = constantOf(index); known || least == most) {
    return constant(table[clampedIndex(known.value_or(0), table.size())]);
  }
  const auto [entry, isNew] = tableNumbers_.try_emplace(table, system.tables.size());
  if (isNew) {
    system.tables.push_back(table);
  }
  return intern({.kind = Expr::Kind::Lookup,
                 .operands = {index},
                 .value = static_cast<Integer>(entry->second),
                 .bounds = {least, most}});
}

ExprId Builder::apply(Operator op, ExprId left, ExprId right) {
  if (isNeighbour(op)) {
    return apply(Operator::Add, left, op == Operator::Succ ? 1 : -1);
  }
  if (op == Operator::Negate) {
    return apply(Operator::Subtract, ExprId::Zero, left);
  }
  if (op == Operator::Abs) {
    return apply(Operator::Max, left, apply(Operator::Negate, left));
  }
  if (op == Operator::BitCount) {
    return bitCount(left);
  }
  const std::optional<Integer> known = constantOf(right);
  if (const std::optional<Integer> other = constantOf(left); other && known) {
    const std::optional<Wide> result = lunsen::apply(op, *other, *known);
    if (result && narrow(*result)) {
      return constant(static_cast<Integer>(*result));
    }
  }
  if (const auto simpler = isLogical(op) ? simplifyLogic(op, left, right) : std::nullopt) {
    return *simpler;
  }
  const Interval bounds = applyToIntervals(op, (*this)[left].bounds, (*this)[right].bounds);
  if (isComparison(op) && bounds.low == bounds.high) {
    return constant(static_cast<Integer>(bounds.low));
  }
  const bool isPlain = fitsMachineWord(bounds) && fitsMachineWord((*this)[left].bounds) &&
                       fitsMachineWord((*this)[right].bounds);
  if (const auto simpler =
          known && isPlain ? simplifyWithConstant(op, left, *known) : std::nullopt) {
    return *simpler;
  }
  return intern(
      {.kind = Expr::Kind::Operation, .op = op, .operands = {left, right}, .bounds = bounds});
}

ExprId Builder::bitCount(ExprId bits) {
  constexpr Integer byteValues = 256;
  std::vector<std::uint32_t> counts;
  while (counts.size() < byteValues) {
    counts.push_back(std::popcount(counts.size()));
  }
  const auto inLowByte = [&](ExprId value) {
    return lookup(counts, apply(Operator::Modulo, value, byteValues));
  };
  const ExprId low = inLowByte(bits);
  return (*this)[bits].bounds.high < byteValues
             ? low
             : apply(Operator::Add, low, inLowByte(apply(Operator::Divide, bits, byteValues)));
}

std::optional<ExprId> Builder::simplifyLogic(Operator op, ExprId left, ExprId right) const {
  if (op == Operator::Not) {
    return std::nullopt;
  }
  const ExprId neutral = op == Operator::And ? ExprId::One : ExprId::Zero;
  if (left == neutral) {
    return right;
  }
  if (right == neutral || constantOf(left)) {
    return left;
  }
  // The left one is dropped only if it cannot overflow.
  return constantOf(right) && !system.needsWideValues ? std::optional(right) : std::nullopt;
}

/// Mostly this takes away the offsets between values and their slots.
std::optional<ExprId> Builder::simplifyWithConstant(Operator op, ExprId left, Integer right) {
  const Expr inner = (*this)[left];
  const bool isIdentity =
      ((op == Operator::Add || op == Operator::BitOr || isShift(op)) && right == 0) ||
      ((op == Operator::Multiply || op == Operator::Divide) && right == 1) ||
      (op == Operator::Modulo && inner.bounds.low >= 0 && inner.bounds.high < right);
  if (isIdentity) {
    return left;
  }
  if (op == Operator::Subtract) {
    return apply(Operator::Add, left, -right);
  }
  const bool isSum = inner.kind == Expr::Kind::Operation && inner.op == Operator::Add;
  const std::optional<Integer> offset = isSum ? constantOf(inner.operands[1]) : std::nullopt;
  if (!offset || (op != Operator::Add && !isComparison(op))) {
    return std::nullopt;
  }
  const std::optional<Integer> merged =
      narrow(op == Operator::Add ? Wide{right} + *offset : Wide{right} - *offset);
  return merged ? std::optional(apply(op, inner.operands[0], *merged)) : std::nullopt;
}

ExprId Builder::conditional(ExprId condition, ExprId then, ExprId otherwise) {
  if (const std::optional<Integer> known = constantOf(condition)) {
    return *known != 0 ? then : otherwise;
  }
  const Interval left = (*this)[then].bounds;
  const Interval right = (*this)[otherwise].bounds;
  return intern({.kind = Expr::Kind::Conditional,
                 .operands = {condition, then, otherwise},
                 .bounds = {std::min(left.low, right.low), std::max(left.high, right.high)}});
}

ExprId Builder::joined(Operator op, std::span<const ExprId> operands) {
  if (operands.size() == 1) {
    return operands.front();
  }
  const ExprId left = joined(op, operands.first(operands.size() / 2));
  return apply(op, left, joined(op, operands.subspan(operands.size() / 2)));
}

std::optional<Integer> Builder::constantOf(ExprId id) const {
  const Expr& expr = (*this)[id];
  return expr.kind == Expr::Kind::Constant ? std::optional(expr.value) : std::nullopt;
}

ExprId Builder::intern(const Expr& expr) {
  const std::array<std::int64_t, 8> key{indexOf(expr.kind),
                                        indexOf(expr.op),
                                        indexOf(expr.operands[0]),
                                        indexOf(expr.operands[1]),
                                        indexOf(expr.operands[2]),
                                        expr.value,
                                        static_cast<std::int64_t>(expr.bounds.low),
                                        static_cast<std::int64_t>(expr.bounds.high)};
  const std::uint32_t number = keys_.intern(key);
  if (number == system.expressions.size()) {
    system.expressions.add(expr);
    system.needsWideValues = system.needsWideValues || !fitsMachineWord(expr.bounds);
  }
  return idAt<ExprId>(number);
}

// Code

void Builder::place(Target target) {
  std::vector<Instruction>& code = system.code;
  const bool followsJumpToIt =
      !code.empty() && code.back().op == Instruction::Op::Jump && code.back().target == target;
  if (followsJumpToIt && lastPlaced_ < code.size()) {
    code.pop_back();
  }
  lastPlaced_ = code.size();
  system.addresses[target] = static_cast<std::uint32_t>(system.code.size());
}

Target Builder::here() {
  const Target target = newTarget();
  place(target);
  return target;
}

void Builder::set(Temp temp, ExprId value) {
  add({.op = temp.isLasting ? Instruction::Op::SetLastingTemp : Instruction::Op::SetTemp,
       .subject = temp.number,
       .value = value});
}

void Builder::store(SlotId slot, ExprId value) {
  if (system.slots[slot].bits != 0) {
    add({.op = Instruction::Op::Store, .subject = indexOf(slot), .value = value});
  }
}

void Builder::storeElement(SlotId first, std::size_t count, ExprId index, ExprId value) {
  if (const std::optional<Integer> known = constantOf(index)) {
    store(slotAfter(first, *known, count), value);
  } else if (system.slots[first].bits != 0) {
    add({.op = Instruction::Op::StoreElement,
         .subject = indexOf(first),
         .value = value,
         .index = index});
  }
}

void Builder::note(Note::Kind kind, std::uint32_t subject, ExprId value) {
  add({.op = Instruction::Op::Note, .note = kind, .subject = subject, .value = value});
}

void Builder::jumpUnless(ExprId condition, Target target) {
  if (condition == ExprId::Zero) {
    jump(target);
  } else if (!constantOf(condition)) {
    add({.op = Instruction::Op::JumpUnless, .value = condition, .target = target});
  }
}

void Builder::switchOn(ExprId value, std::vector<Case> cases, Target otherwise) {
  std::ranges::sort(cases, {}, &Case::value);
  add({.op = Instruction::Op::Switch,
       .subject = static_cast<std::uint32_t>(system.switches.size()),
       .value = value,
       .target = otherwise});
  system.switches.push_back(std::move(cases));
}

Proposition Builder::addProposition(ExprId value) {
  const Target entry = here();
  add({.op = Instruction::Op::Return, .value = value});
  return system.propositions.add(entry);
}

}  // namespace lunsen::ts
