#pragma once

#include <functional>
#include <memory>

#include "lunsen/runtime/space/packing.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/thread_pool.h"

namespace lunsen {

struct ReachabilitySettings {
  unsigned threads = 1;
  Preserving preserving = Preserving::Everything;
  bool countsTransitions = false;
  /// Called once for each state, from any of the threads, with that thread's view. May be empty.
  std::function<void(StateSpace& view, StateView, Condition)> inspect;
};

/// Visits every state on several threads, and keeps no runs. Each thread owns the keys with certain
/// hashes and mails the others to their owners, so no table is shared. See Stern and Dill,
/// "Parallelizing the Murphi Verifier".
///
/// The threads work in rounds. They share one packing, which changes only between rounds.
class Reachability {
public:
  /// `space` must offer views.
  Reachability(StateSpace& space, ReachabilitySettings settings, Budget& budget);
  ~Reachability();

  /// Does a few milliseconds of work. False once every state has been visited.
  bool advance();

  std::uint64_t stateCount() const;
  std::uint64_t transitionCount() const;

private:
  class Shard;

  void adaptPacking();
  void repack(const Packing& old);

  ReachabilitySettings settings_;
  Budget& budget_;
  Packing packing_;
  ThreadPool pool_;
  std::vector<std::unique_ptr<Shard>> shards_;
  std::uint64_t round_ = 0;
  /// For each thread, in states and transitions.
  std::uint64_t workInRound_ = 0;
  /// Every table makes room for this many, so that they grow in the same round and not in turn.
  std::uint64_t expectedShare_ = 0;
};

}  // namespace lunsen
