#pragma once

#include "lunsen/runtime/system/x86/conventions.h"

namespace lunsen::ts::x86 {

/// Writes the code that evaluates expressions and stores their values.
class ValueWriter {
public:
  ValueWriter(jit::Assembler& code, const System& system) : code_(code), system_(system) {}

  /// Into rax.
  void evaluate(ExprId id);
  void jumpIf(bool truth, ExprId condition, const asmjit::Label& target);

  void setTemp(Temp temp, ExprId value);
  void store(SlotId id, ExprId value);
  void storeElement(SlotId first, ExprId index, ExprId value);
  void clear(const Clearing& clearing);

private:
  const Expr& operator[](ExprId id) const { return system_.expressions[id]; }
  jit::Mem homeOf(Temp temp) const;
  void loadLeaf(const Expr& leaf, const jit::Gp& into);
  void keepLowBits(const jit::Gp& value, unsigned bits);
  void locateElement(const Slot& first, ExprId index);
  asmjit::Operand evaluateOperands(const Expr& expr);
  void calculate(const Expr& expr);
  /// These two work on rax and rcx.
  void shift(Operator op);
  void takeExtreme(Operator op);
  void divide(const Expr& expr);
  void choose(ExprId condition, ExprId then, ExprId otherwise);

  jit::Assembler& code_;
  const System& system_;
};

}  // namespace lunsen::ts::x86
