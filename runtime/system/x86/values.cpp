#include "lunsen/runtime/system/x86/values.h"

#include <bit>
#include <map>
#include <utility>

namespace lunsen::ts::x86 {
namespace {

using jit::rax;
using jit::rcx;
using jit::rdx;
using jit::rsi;

bool isLeaf(const Expr& expr) {
  return expr.kind == Expr::Kind::Constant || expr.kind == Expr::Kind::Slot ||
         expr.kind == Expr::Kind::Temp || expr.kind == Expr::Kind::LastingTemp;
}

bool isInRegister(Temp temp) {
  return !temp.isLasting && temp.number < firstTemps.size();
}

jit::CondCode conditionFor(Operator comparison) {
  using enum jit::CondCode;
  constexpr std::array codes{kE, kNE, kL, kLE, kG, kGE};
  return codes[indexOf(comparison) - indexOf(Operator::Equal)];
}

jit::Inst::Id instructionFor(Operator op) {
  static const std::map<Operator, jit::Inst::Id> instructions{
      {Operator::Add, jit::Inst::kIdAdd},
      {Operator::Subtract, jit::Inst::kIdSub},
      {Operator::BitAnd, jit::Inst::kIdAnd},
      {Operator::BitOr, jit::Inst::kIdOr},
      {Operator::BitXor, jit::Inst::kIdXor}};
  return instructions.at(op);
}

}  // namespace

void ValueWriter::evaluate(ExprId id) {
  const Expr& expr = (*this)[id];
  switch (expr.kind) {
    case Expr::Kind::Constant:
    case Expr::Kind::Slot:
    case Expr::Kind::Temp:
    case Expr::Kind::LastingTemp:
      loadLeaf(expr, rax);
      break;
    case Expr::Kind::Element:
      locateElement(system_.slots[expr.slot()], expr.operands[0]);
      code_.mov(rax, jit::qword_ptr(work, rdx, 3));
      code_.shr(rax, jit::cl);
      keepLowBits(rax, system_.slots[expr.slot()].bits);
      break;
    case Expr::Kind::Lookup:
      evaluate(expr.operands[0]);
      code_.mov(rcx, asmjit::imm(system_.tables[expr.value].data()));
      code_.mov(jit::eax, jit::dword_ptr(rcx, rax, 2));
      break;
    case Expr::Kind::Conditional:
      choose(expr.operands[0], expr.operands[1], expr.operands[2]);
      break;
    case Expr::Kind::Operation:
      isLogical(expr.op) ? choose(id, ExprId::One, ExprId::Zero) : calculate(expr);
      break;
  }
}

/// Touches no other register.
void ValueWriter::loadLeaf(const Expr& leaf, const jit::Gp& into) {
  const Temp temp{static_cast<std::uint32_t>(leaf.value), leaf.kind == Expr::Kind::LastingTemp};
  if (leaf.kind == Expr::Kind::Constant) {
    code_.mov(into, leaf.value);
  } else if (leaf.kind == Expr::Kind::Slot) {
    const Slot& slot = system_.slots[leaf.slot()];
    code_.mov(into, wordAt(work, slot.word));
    if (slot.shift != 0) {
      code_.shr(into, slot.shift);
    }
    keepLowBits(into, slot.bits);
  } else if (isInRegister(temp)) {
    code_.mov(into, firstTemps[temp.number]);
  } else {
    code_.mov(into, homeOf(temp));
  }
}

jit::Mem ValueWriter::homeOf(Temp temp) const {
  return wordAt(
      frame, (temp.isLasting ? firstLastingTemp(system_) : std::size_t{FirstTemp}) + temp.number);
}

void ValueWriter::keepLowBits(const jit::Gp& value, unsigned bits) {
  if (bits < 32) {
    code_.and_(value.r32(), (1U << bits) - 1);
  } else {
    code_.shl(value, 64 - bits);
    code_.shr(value, 64 - bits);
  }
}

/// Leaves the element's word in rdx, and its shift in the low bits of rcx.
void ValueWriter::locateElement(const Slot& first, ExprId index) {
  evaluate(index);
  code_.imul(jit::ecx, jit::eax, first.bits);
  code_.add(jit::ecx, first.word * 64 + first.shift);
  code_.mov(jit::edx, jit::ecx);
  code_.shr(jit::edx, 6);
}

/// Leaves the left one in rax, and returns the right one: a small constant, or rcx.
asmjit::Operand ValueWriter::evaluateOperands(const Expr& expr) {
  const Expr& right = (*this)[expr.operands[1]];
  evaluate(expr.operands[0]);
  if (right.kind == Expr::Kind::Constant && std::in_range<std::int32_t>(right.value)) {
    return asmjit::imm(right.value);
  }
  if (isLeaf(right)) {
    loadLeaf(right, rcx);
  } else {
    code_.push(rax);
    evaluate(expr.operands[1]);
    code_.mov(rcx, rax);
    code_.pop(rax);
  }
  return rcx;
}

void ValueWriter::calculate(const Expr& expr) {
  if (isDivision(expr.op)) {
    divide(expr);
    return;
  }
  const asmjit::Operand right = evaluateOperands(expr);
  if (isComparison(expr.op)) {
    code_.emit(jit::Inst::kIdCmp, rax, right);
    code_.set(conditionFor(expr.op), jit::al);
    code_.movzx(jit::eax, jit::al);
  } else if (isShift(expr.op) || expr.op == Operator::Min || expr.op == Operator::Max) {
    if (right.isImm()) {
      code_.mov(rcx, right.as<asmjit::Imm>());
    }
    isShift(expr.op) ? shift(expr.op) : takeExtreme(expr.op);
  } else if (expr.op != Operator::Multiply) {
    code_.emit(instructionFor(expr.op), rax, right);
  } else if (right.isImm()) {
    code_.imul(rax, rax, right.as<asmjit::Imm>());
  } else {
    code_.imul(rax, rcx);
  }
}

/// The processor would take a count modulo 64.
void ValueWriter::shift(Operator op) {
  code_.mov(jit::edx, 63);
  code_.cmp(rcx, rdx);
  code_.cmovg(rcx, rdx);
  op == Operator::ShiftLeft ? code_.shl(rax, jit::cl) : code_.sar(rax, jit::cl);
}

void ValueWriter::takeExtreme(Operator op) {
  code_.cmp(rax, rcx);
  op == Operator::Min ? code_.cmovg(rax, rcx) : code_.cmovl(rax, rcx);
}

/// Rounds down, as a shift does and `idiv` does not.
void ValueWriter::divide(const Expr& expr) {
  const bool wantsQuotient = expr.op == Operator::Divide;
  const asmjit::Operand right = evaluateOperands(expr);
  if (right.isImm()) {
    const std::int64_t divisor = right.as<asmjit::Imm>().value();
    if (divisor > 0 && std::has_single_bit(static_cast<Word>(divisor))) {
      wantsQuotient ? code_.sar(rax, std::countr_zero(static_cast<Word>(divisor)))
                    : code_.and_(rax, divisor - 1);
      return;
    }
    code_.mov(rcx, divisor);
  }
  const asmjit::Label rounded = code_.newLabel();
  code_.cqo(rdx, rax);
  code_.idiv(rdx, rax, rcx);
  if ((*this)[expr.operands[0]].bounds.low < 0 || (*this)[expr.operands[1]].bounds.low < 0) {
    code_.test(rdx, rdx);
    code_.jz(rounded);
    code_.mov(rsi, rdx);
    code_.xor_(rsi, rcx);
    code_.jns(rounded);
    code_.dec(rax);
    code_.add(rdx, rcx);
  }
  code_.bind(rounded);
  if (!wantsQuotient) {
    code_.mov(rax, rdx);
  }
}

void ValueWriter::choose(ExprId condition, ExprId then, ExprId otherwise) {
  const asmjit::Label other = code_.newLabel();
  const asmjit::Label done = code_.newLabel();
  jumpIf(false, condition, other);
  evaluate(then);
  code_.jmp(done);
  code_.bind(other);
  evaluate(otherwise);
  code_.bind(done);
}

void ValueWriter::jumpIf(bool truth, ExprId condition, const asmjit::Label& target) {
  const Expr& expr = (*this)[condition];
  const bool isOperation = expr.kind == Expr::Kind::Operation;
  if (isOperation && expr.op == Operator::Not) {
    jumpIf(!truth, expr.operands[0], target);
  } else if (isOperation && isLogical(expr.op)) {
    const bool decisive = expr.op == Operator::Or;
    const asmjit::Label past = code_.newLabel();
    jumpIf(decisive, expr.operands[0], decisive == truth ? target : past);
    jumpIf(truth, expr.operands[1], target);
    code_.bind(past);
  } else if (isOperation && isComparison(expr.op)) {
    code_.emit(jit::Inst::kIdCmp, rax, evaluateOperands(expr));
    code_.j(truth ? conditionFor(expr.op) : jit::negateCond(conditionFor(expr.op)), target);
  } else {
    evaluate(condition);
    code_.test(rax, rax);
    code_.j(truth ? jit::CondCode::kNZ : jit::CondCode::kZ, target);
  }
}

void ValueWriter::setTemp(Temp temp, ExprId value) {
  if (isInRegister(temp) && isLeaf((*this)[value])) {
    loadLeaf((*this)[value], firstTemps[temp.number]);
    return;
  }
  evaluate(value);
  isInRegister(temp) ? code_.mov(firstTemps[temp.number], rax) : code_.mov(homeOf(temp), rax);
}

// A store flips the bits in which the old value and the new one differ.

void ValueWriter::store(SlotId id, ExprId value) {
  const Slot& slot = system_.slots[id];
  evaluate(value);
  code_.mov(rdx, wordAt(work, slot.word));
  code_.mov(rsi, rdx);
  code_.shr(rsi, slot.shift);
  code_.xor_(rsi, rax);
  keepLowBits(rsi, slot.bits);
  code_.shl(rsi, slot.shift);
  code_.xor_(rdx, rsi);
  code_.mov(wordAt(work, slot.word), rdx);
}

void ValueWriter::storeElement(SlotId first, ExprId index, ExprId value) {
  evaluate(value);
  code_.push(rax);
  locateElement(system_.slots[first], index);
  code_.pop(rax);
  code_.mov(rsi, jit::qword_ptr(work, rdx, 3));
  code_.shr(rsi, jit::cl);
  code_.xor_(rsi, rax);
  keepLowBits(rsi, system_.slots[first].bits);
  code_.shl(rsi, jit::cl);
  code_.xor_(jit::qword_ptr(work, rdx, 3), rsi);
}

void ValueWriter::clear(const Clearing& clearing) {
  for (std::size_t index = 0; index < clearing.kept.size(); ++index) {
    if (clearing.kept[index] != ~Word{0}) {
      code_.mov(rax, clearing.kept[index]);
      code_.and_(wordAt(work, clearing.firstWord + index), rax);
    }
  }
}

}  // namespace lunsen::ts::x86
