#pragma once

#include <memory>

#include "lunsen/runtime/system/system.h"

namespace lunsen::ts {

/// The successors of one state, as the space needs to know them.
struct Expanded {
  /// Those of all the threads, joined with `|`.
  std::uint32_t statuses = 0;
  /// Negative if native code has given up.
  std::int32_t count = 0;
};

/// A system as machine code. Threads may share it.
class NativeCode {
public:
  /// What one thread needs to run it.
  struct Scratch {
    std::vector<Integer> frame;
    std::vector<Word> choicePoints;
    /// By successor. The observer counts as the last thread.
    std::vector<Movers> owners;
  };

  /// Null if this machine or this system cannot have any. `system` must outlive the code.
  static std::unique_ptr<NativeCode> compile(const System& system);

  virtual ~NativeCode() = default;

  virtual Scratch newScratch() const = 0;

  /// Appends the successors. It gives up, and appends none, where the interpreter has to take over:
  /// in a very long loop, among very many forks, or at a `GiveUp`.
  virtual Expanded expand(StateView state, Successors& successors, Scratch& scratch) const = 0;

  virtual Integer evaluate(Proposition proposition, StateView state, Scratch& scratch) const = 0;
};

}  // namespace lunsen::ts
