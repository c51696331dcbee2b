#pragma once

#include <optional>
#include <unordered_map>

#include "lunsen/runtime/space/workers.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// A breadth-first search, taken a batch of states at a time. State 0 is the initial one.
///
/// On a cluster, every rank must call the same methods in the same order. Each sees and numbers
/// only its own states, and has no edges.
class Search {
public:
  Search(StateSpace& space, Budget& budget,
         std::unique_ptr<Workers> workers = std::make_unique<Workers>());

  /// Expands the next batch. False once every state has been expanded.
  bool advance();

  const Batch& batch() const { return batch_; }
  State batchBegin() const { return batch_.first(); }
  State batchEnd() const { return batch_.end(); }

  /// These three speak of a state in the current batch.
  Condition condition(State state) const { return batch_.condition(state); }
  std::size_t edgeCount(State state) const { return firstEdge(state + 1) - firstEdge(state); }
  Edge edge(State state, std::size_t index) const {
    const std::size_t position = firstEdge(state) + index;
    return {batch_.successors().label(position), targets_[position]};
  }

  StateSpace& space() const { return space_; }
  Workers& workers() const { return *workers_; }
  StateTable& table() { return table_; }
  const PackedState& initial() const { return initial_; }
  State stateCount() const { return table_.size(); }
  std::uint64_t statesOnAllRanks() const { return statesOnAllRanks_; }

  /// The view lasts until the next `advance`. So a state outside the current batch is kept unpacked
  /// until then, and a pass over all the states should use `copyOf`.
  StateView operator[](State state) const;
  PackedState copyOf(State state) const { return table_[state]; }

  /// A shortest run to an expanded state. Not for a cluster.
  std::vector<Step> runTo(State state);

  /// A shortest run to a state that some rank offers from its current batch, if any does.
  std::optional<std::vector<Step>> runToAny(std::optional<State> offer);

private:
  std::size_t firstEdge(State state) const { return batch_.bounds()[state - batch_.first()]; }
  void expandBatch();
  std::vector<Step> runAcross(std::size_t levels, PackedState target);
  PackedState predecessor(StateView target, std::size_t level);

  StateSpace& space_;
  Budget& budget_;
  std::unique_ptr<Workers> workers_;
  PackedState initial_;
  StateTable table_;
  std::vector<State> levelEnds_;
  Batch batch_;
  std::span<const State> targets_;
  mutable std::unordered_map<State, PackedState> unpacked_;
  std::uint64_t statesOnAllRanks_ = 1;
  bool isLevelDone_ = false;
  bool isDone_ = false;
};

/// There must be one.
Step stepBetween(StateSpace& space, StateView source, StateView target);

}  // namespace lunsen
