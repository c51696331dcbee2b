#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::tccs {

/// Runs the part of a program that takes no step: bindings and branches.
class Machine {
public:
  Machine(const Program& program, Budget& budget)
      : program_(program), budget_(budget), values_(program.expressions.variableCount()) {}

  Integer operator[](VarId variable) const { return values_[variable]; }
  void set(VarId variable, Integer value) { values_[variable] = value; }

  Wide evaluateWide(ExprId expr) const { return program_.expressions.evaluate(expr, values_); }
  Integer evaluate(ExprId expr) const { return static_cast<Integer>(evaluateWide(expr)); }
  bool holds(ExprId guard) const { return guard == ExprId::True || evaluate(guard) != 0; }

  /// Makes the call, and goes on to the first agent that is not a branch.
  AgentId enter(const Call& call);

private:
  void bind(const std::vector<Binding>& bindings);

  const Program& program_;
  Budget& budget_;
  Table<VarId, Integer> values_;
  std::vector<Integer> newValues_;
};

}  // namespace lunsen::tccs
