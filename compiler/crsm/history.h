#pragma once

#include "lunsen/compiler/crsm/description.h"

namespace lunsen::crsm {

/// The paper's pair of a command and the time at which it ends, with the state that follows.
struct Entry {
  Time time = 0;
  MachineId machine{};
  /// Nothing for a machine's start.
  std::optional<TransitionId> transition;
  StateId state{};
  /// When an internal command started; otherwise `time`.
  Time start = 0;
  /// On both sides of a communication.
  std::optional<Integer> message;
  std::vector<Cell> changes;
};

/// A sender's entry comes just before its receiver's.
using History = std::vector<Entry>;

/// What section 3.3 keeps of a history.
enum class Projection {
  Whole,
  /// Every communication, with the clocks too.
  Channels,
  External,
  /// One entry for each external communication.
  Messages,
};

/// With a machine, only what that takes part in.
History project(History history, Projection projection, std::optional<MachineId> machine,
                const System& system);

}  // namespace lunsen::crsm
