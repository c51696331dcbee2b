#pragma once

#include "lunsen/compiler/gcl/machine.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::gcl {

/// A label of a symbolic trace. Empty labels are left out.
struct Taken {
  std::size_t process = 0;
  Move move;
};

using Trace = std::vector<Taken>;
/// The process of each label.
using Schedule = std::vector<std::size_t>;

Schedule scheduleOf(const Trace& trace);

struct Run {
  Trace trace;
  Configuration last;
};

enum class Outcome { Ended, Deadlocked, Faulted, Cut };

/// The concolic semantics of Figure 3.
class Runner {
public:
  Runner(const Program& program, Budget& budget)
      : program_(program), machine_(program), budget_(budget) {}

  const Machine& machine() const { return machine_; }
  Configuration start() const;
  /// Takes the steps with empty labels that follow, too.
  void take(const Taken& step, Configuration& state) const;
  /// `Cut` if some process can still move.
  Outcome outcomeOf(const Configuration& state) const;

  /// Follows the schedule as far as that can be done.
  Run follow(const Schedule& schedule) const;
  /// Lets the processes take turns, until none can move or the run has `mostSteps`.
  void finish(Run& run, std::size_t mostSteps) const;

private:
  void pause(std::size_t process, Configuration& state) const;

  const Program& program_;
  Machine machine_;
  Budget& budget_;
};

/// "ι2(flag ▷ x := x + 2)" for each.
std::vector<std::string> labelsOf(const Trace& trace, const Program& program);

/// A program in which each process does what it does in the trace, and nothing else.
Program linearised(const Program& program, const Trace& trace);

}  // namespace lunsen::gcl
