#pragma once

#include <functional>
#include <memory>

#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/crew.h"

namespace lunsen {

struct SweepSettings {
  unsigned threads = 1;
  Preserving preserving = Preserving::Everything;
  bool countsTransitions = false;
  /// Called once for each state, from any of the threads, with that thread's view. May be empty.
  std::function<void(StateSpace& view, StateView, Condition)> inspect;
};

/// Visits every state on several threads, and keeps no runs. Each thread owns the states with
/// certain hashes and mails the others to their owners, so no table is shared.
class Sweep {
public:
  /// `space` must offer views.
  Sweep(StateSpace& space, SweepSettings settings, Budget& budget);
  ~Sweep();

  /// Does a few milliseconds of work. False once every state has been visited.
  bool advance();

  std::uint64_t stateCount() const;
  std::uint64_t transitionCount() const;

private:
  class Shard;

  std::uint64_t workInRound() const;

  SweepSettings settings_;
  Budget& budget_;
  Crew crew_;
  std::vector<std::unique_ptr<Shard>> shards_;
  std::uint64_t round_ = 0;
  /// Every table makes room for this many, so that they grow in the same round and not in turn.
  std::uint64_t expectedShare_ = 0;
};

}  // namespace lunsen
