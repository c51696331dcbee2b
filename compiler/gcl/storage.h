#pragma once

#include <llvm/ADT/DenseMap.h>

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/runtime/system/builder.h"

namespace lunsen::gcl {

/// The slot of a variable, which holds its distance from the low end of its range.
struct Home {
  ts::SlotId slot{};
  Interval range;

  Word encode(Integer value) const { return static_cast<Word>(value - range.low); }
  Integer decode(Word stored) const { return static_cast<Integer>(range.low + stored); }
};

/// An operation that may have no value.
struct Hazard {
  ExprId culprit{};
  /// Whether it is reached and has none. It may be evaluated only if no earlier hazard strikes.
  ts::ExprId strikes{};
};

/// The variables that one process has, and expressions over them, in a transition system.
class Storage {
public:
  Storage(const Program& program, ts::Builder& build) : program_(program), build_(build) {}

  /// Gives it a slot, with its first value, unless it has one. Do so before any `valueOf`.
  void add(VariableId variable, Interval range);
  const Home& homeOf(VariableId variable) const { return homes_.at(variable); }

  /// It may be evaluated only if none of its hazards strikes.
  ts::ExprId valueOf(ExprId id);
  ts::ExprId valueOf(VariableId variable);
  /// In the order of evaluation.
  std::vector<Hazard> hazardsOf(ExprId id);

  void assign(VariableId variable, ts::ExprId value);
  /// A local variable has its first value while it is out of sight.
  void reset(VariableId variable);

private:
  ts::ExprId translate(const Expr& expr);
  void addHazards(ExprId id, ts::ExprId isReached, std::vector<Hazard>& hazards);
  ts::ExprId faultOf(ExprId operation);

  const Program& program_;
  ts::Builder& build_;
  std::map<VariableId, Home> homes_;
  llvm::DenseMap<std::uint32_t, ts::ExprId> translated_;
};

}  // namespace lunsen::gcl
