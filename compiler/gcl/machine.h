#pragma once

#include <map>
#include <optional>

#include "lunsen/compiler/gcl/program.h"

namespace lunsen::gcl {

struct Process {
  PointId point = PointId::End;
  /// Those that differ from their first values.
  std::map<VariableId, Integer> locals;
  /// The operation that had no value.
  std::optional<ExprId> fault;

  bool isLive() const { return point != PointId::End && !fault; }
};

/// Processes are numbered in the order in which they were spawned.
struct Configuration {
  std::vector<Integer> shared;
  std::vector<Process> processes;

  bool hasFaulted() const;
  bool hasEnded() const;
};

/// What a process would do if it were scheduled.
struct Move {
  PointId from{};
  /// Null if it faults.
  const Command* command = nullptr;
  Integer value = 0;
  ExprId fault{};
};

/// Figure 2 and section 6. Throws `LimitReached` if there would be too many processes.
class Machine {
public:
  static constexpr std::size_t mostProcesses = 1000;

  explicit Machine(const Program& program) : program_(program) {}

  Configuration initial() const;
  /// Nothing if the process has stopped, or its guard is false.
  std::optional<Move> moveOf(const Configuration& state, std::size_t process) const;
  void take(const Move& move, std::size_t process, Configuration& state) const;

  Integer valueOf(VariableId variable, const Configuration& state, const Process& process) const;
  /// Nothing, with the culprit in `fault`, after an overflow or a division by zero.
  std::optional<Integer> evaluate(ExprId id, const Configuration& state, const Process& process,
                                  ExprId& fault) const;
  /// Throws `InputError` if the predicate has no value there.
  bool satisfies(const Configuration& state, ExprId predicate) const;
  /// "'x * x' overflows".
  std::string describeFault(const Process& process) const;

private:
  void moveTo(PointId point, Process& process) const;

  const Program& program_;
};

/// "ι2".
std::string nameOfProcess(std::size_t number);

}  // namespace lunsen::gcl
