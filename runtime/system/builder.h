#pragma once

#include <map>
#include <span>

#include "lunsen/runtime/support/sequence_table.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::ts {

/// Puts a system together. Equal expressions share an id, and what their bounds decide is folded.
class Builder {
public:
  Builder();

  System system;

  /// With room for the values up to `highest`.
  SlotId addSlot(Word highest);
  /// The first of so many slots, laid out so that `element` can pick among them.
  SlotId addArray(std::size_t count, Word highest);
  Temp addLastingTemp() { return {system.lastingTempCount++, true}; }

  ExprId constant(Integer value);
  ExprId load(SlotId slot, Word highest);
  /// `index` must be below `count` wherever this is evaluated.
  ExprId element(SlotId first, std::size_t count, ExprId index, Word highest);
  ExprId load(Temp temp, Interval bounds);
  ExprId lookup(const std::vector<std::uint32_t>& table, ExprId index);
  /// A unary operator ignores `right`. No divisor may be zero where this is evaluated.
  ExprId apply(Operator op, ExprId left, ExprId right = ExprId::Zero);
  ExprId apply(Operator op, ExprId left, Integer right) { return apply(op, left, constant(right)); }
  ExprId conditional(ExprId condition, ExprId then, ExprId otherwise);
  /// Joins one or more as a balanced tree, so that its depth stays small.
  ExprId joined(Operator op, std::span<const ExprId> operands);

  std::optional<Integer> constantOf(ExprId id) const;

  /// A target that is still to be placed.
  Target newTarget() { return system.addresses.add(unplaced); }
  bool isPlaced(Target target) const { return system.addresses[target] != unplaced; }
  /// Puts it at the next instruction. A jump to it just before is dropped.
  void place(Target target);
  Target here();

  void add(Instruction instruction) { system.code.push_back(instruction); }
  void add(Instruction::Op op) { add({.op = op}); }
  void set(Temp temp, ExprId value);
  void store(SlotId slot, ExprId value);
  void storeElement(SlotId first, std::size_t count, ExprId index, ExprId value);
  void note(Note::Kind kind, std::uint32_t subject, ExprId value = ExprId::Zero);
  void jump(Target target) { add({.op = Instruction::Op::Jump, .target = target}); }
  void jumpUnless(ExprId condition, Target target);
  void fork(Target target) { add({.op = Instruction::Op::Fork, .target = target}); }
  void switchOn(ExprId value, std::vector<Case> cases, Target otherwise);

  /// One that needs no more code than that.
  Proposition addProposition(ExprId value);

private:
  static constexpr std::uint32_t unplaced = std::numeric_limits<std::uint32_t>::max();

  const Expr& operator[](ExprId id) const { return system.expressions[id]; }
  SlotId addSlotOf(unsigned bits);
  void beginWord();
  std::optional<ExprId> simplifyLogic(Operator op, ExprId left, ExprId right) const;
  std::optional<ExprId> simplifyWithConstant(Operator op, ExprId left, Integer right);
  ExprId bitCount(ExprId bits);
  ExprId intern(const Expr& expr);

  unsigned usedBits_ = 0;
  std::size_t lastPlaced_ = 0;
  SequenceTable keys_;
  std::map<std::vector<std::uint32_t>, std::size_t> tableNumbers_;
};

}  // namespace lunsen::ts
