#pragma once

#include <optional>

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/cluster/cluster.h"
#include "lunsen/runtime/space/explore.h"
#include "lunsen/runtime/space/repeats.h"

namespace lunsen {

/// A breadth-first search that the ranks of a cluster make together, a level at a time. Each owns
/// the states with certain hashes. Every rank must call the same methods in the same order, on a
/// space that has been treated alike.
class SharedSearch {
public:
  /// `space` must be able to hold its learning.
  SharedSearch(StateSpace& space, Cluster& cluster, Budget& budget, bool countsTransitions = false);
  SharedSearch(const SharedSearch&) = delete;
  SharedSearch& operator=(const SharedSearch&) = delete;
  ~SharedSearch() { space_.allowLearning(true); }

  using Inspector = llvm::function_ref<void(StateView, Condition)>;

  /// Expands some states of one level, and shows this rank's to `inspect`. False once there are no
  /// more.
  bool advance(Inspector inspect = {});

  /// Over all ranks.
  const Size& size() const { return size_; }

  /// A shortest run to a state that some rank offers from those just inspected, if any does.
  std::optional<std::vector<Step>> runToAny(const PackedState& offered);

  const PackedState& initial() const { return initial_; }
  /// This rank's states, numbered from 0.
  StateTable& table() { return table_; }
  std::size_t ownerOf(StateView state) const;

private:
  void playRound(Inspector inspect);
  bool tryExpand(StateView state, Inspector inspect);
  void learnFrom(const Parcel& puzzles);
  void deliver();
  void takeStock();
  PackedState firstOffer(const PackedState& offered);
  PackedState predecessorOf(StateView target, std::size_t level);

  StateSpace& space_;
  Cluster& cluster_;
  Budget& budget_;
  bool countsTransitions_;
  PackedState initial_;
  PackedState state_;
  StateTable table_;
  Successors successors_;
  Repeats repeats_;
  /// Of this rank's states.
  std::vector<State> levelEnds_;
  State next_ = 0;
  bool isLevelDone_ = false;
  bool isDone_ = false;
  std::uint64_t ownTransitions_ = 0;
  /// Of all that was learnt, which must be the same everywhere.
  Word checksum_ = 0;
  Size size_;
};

}  // namespace lunsen
