#pragma once

#include "lunsen/runtime/space/state_table.h"

namespace lunsen {

/// States with consecutive numbers, unpacked and expanded.
class Batch {
public:
  explicit Batch(std::size_t width) : width_(width), successors_(width) {}

  /// Empties it.
  void beginAt(State first);

  /// Adds the state at `end`. If that throws, the batch must be begun again.
  void expandNext(const StateTable& table, StateSpace& space);

  void expandAll(State first, State end, const StateTable& table, StateSpace& space);

  State first() const { return first_; }
  State end() const { return first_ + size(); }
  State size() const { return static_cast<State>(conditions_.size()); }

  StateView operator[](State state) const { return {&words_[(state - first_) * width_], width_}; }
  Condition condition(State state) const { return conditions_[state - first_]; }

  const Successors& successors() const { return successors_; }
  /// Where the successors of each state begin, and where the last ones end.
  std::span<const std::uint32_t> bounds() const { return bounds_; }

private:
  std::size_t width_;
  State first_ = 0;
  std::vector<Word> words_;
  std::vector<Condition> conditions_;
  Successors successors_;
  std::vector<std::uint32_t> bounds_{0};
};

}  // namespace lunsen
