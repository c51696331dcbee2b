#pragma once

#include <stdexcept>

#include "lunsen/compiler/crsm/data_code.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/system/interpreter.h"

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

/// Runs the expressions and commands of a system on the variables that it has been given. They
/// must be the system's own, and not copies.
class Memory {
public:
  Memory(const System& system, Budget& budget);
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  /// The machine is also the one to blame for a fault.
  void load(MachineId machine, const std::vector<Integer>& cells);
  /// For a property: forgets where the machines are, and then learns of each in turn.
  void beginCensus();
  void enrol(MachineId machine, const std::vector<Integer>& cells,
             std::optional<checked::LabelId> label);

  // These throw `Fault`. What a command has done before that stands.

  /// Gives its code.
  Integer valueOf(const checked::Expr& expr);
  void receive(const checked::Expr& target, Integer message, std::vector<Integer>& cells);
  void run(const checked::Command& command, std::vector<Integer>& cells);

private:
  Integer get(Lodging lodging) const;
  void set(Lodging lodging, Integer value);
  void execute(const DataCode::Piece& piece);
  void save(std::vector<Integer>& cells) const;
  void throwAnyFault() const;

  const System& system_;
  Budget& budget_;
  DataCode code_;
  ts::Interpreter interpreter_;
  PackedState state_;
  MachineId machine_{};
};

}  // namespace lunsen::crsm
