#pragma once

#include <stdexcept>

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/check/evaluate.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::crsm {

/// What stops a system: a value out of range, a false assertion, or a semantic error of
/// section 4.1.
class Fault : public std::runtime_error {
public:
  Fault(MachineId culprit, SourceRange place, const std::string& reason)
      : std::runtime_error(reason), machine(culprit), range(place) {}

  MachineId machine;
  SourceRange range;
};

/// Runs Lunsen's expressions and sequential commands on the variables of one machine. Throws
/// `Fault`.
class Memory : public checked::Store {
public:
  Memory(const System& system, MachineId machine, std::vector<Integer>& cells, Budget& budget)
      : system_(system), machine_(machine), cells_(cells), budget_(budget) {}

  Integer read(checked::VariableId variable, std::size_t leaf) const override {
    return cells_[system_.homes[variable].firstCell + leaf];
  }
  Integer threadsAt(checked::LabelId /*label*/,
                    const checked::LabelIndex& /*index*/) const override {
    return 0;
  }

  bool holds(const checked::Expr& condition) const { return leavesOf(condition).front() != 0; }
  /// Gives its code.
  Integer valueOf(const checked::Expr& expr, TypeId type) const;
  /// `value` is of `type`, which may be wider than that of the target.
  void receive(const checked::Expr& target, Integer value, TypeId type);
  void run(const checked::Command& command);

private:
  Leaves leavesOf(const checked::Expr& expr) const;
  Leaves fitted(const Leaves& leaves, TypeId from, TypeId type, SourceRange range) const;
  std::size_t firstCellOf(const checked::Expr& target) const;
  void store(const checked::Expr& target, const Leaves& value);
  void runConditional(const checked::If& conditional, SourceRange range);
  void runLoop(const checked::For& loop);
  void countRound(SourceRange loop);

  const System& system_;
  MachineId machine_;
  std::vector<Integer>& cells_;
  Budget& budget_;
  checked::Bindings counters_;
  std::uint64_t rounds_ = 0;
};

}  // namespace lunsen::crsm
