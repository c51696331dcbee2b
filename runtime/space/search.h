#pragma once

#include <unordered_map>

#include "lunsen/runtime/space/state_table.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// A breadth-first search, taken a batch of states at a time. State 0 is the initial one.
class Search {
public:
  Search(StateSpace& space, Budget& budget);

  /// Expands the next batch. False once every state has been expanded.
  bool advance();

  State batchBegin() const { return batchBegin_; }
  State batchEnd() const { return batchBegin_ + static_cast<State>(conditions_.size()); }

  /// These three speak of a state in the current batch.
  Condition condition(State state) const { return conditions_[state - batchBegin_]; }
  std::size_t edgeCount(State state) const {
    return edgeOffsets_[state - batchBegin_ + 1] - edgeOffsets_[state - batchBegin_];
  }
  Edge edge(State state, std::size_t index) const {
    const std::size_t position = edgeOffsets_[state - batchBegin_] + index;
    return {successors_.label(position), targets_[position]};
  }

  StateSpace& space() const { return space_; }
  State stateCount() const { return table_.size(); }

  /// The view lasts until the next `advance`. So a state outside the current batch is kept unpacked
  /// until then, and a pass over all the states should use `copyOf`.
  StateView operator[](State state) const;
  PackedState copyOf(State state) const { return table_[state]; }

  /// A shortest run to an expanded state. No parents are stored: the levels are searched again.
  std::vector<Step> runTo(State state);

private:
  State predecessor(State state, std::size_t level);

  StateSpace& space_;
  Budget& budget_;
  StateTable table_;
  std::vector<State> levelEnds_{1};
  State batchBegin_ = 0;
  /// The states of the batch, end to end.
  std::vector<Word> sources_;
  mutable std::unordered_map<State, PackedState> unpacked_;
  Successors successors_;
  std::vector<Condition> conditions_;
  std::vector<std::uint32_t> edgeOffsets_;
  std::span<const State> targets_;
};

/// There must be one.
Step stepBetween(StateSpace& space, StateView source, StateView target);

}  // namespace lunsen
