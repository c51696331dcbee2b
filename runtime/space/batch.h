#pragma once

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

class Packing;

/// States with consecutive numbers, as their keys.
struct KeyRange {
  State first = 0;
  std::span<const Word> keys;
  const Packing* packing = nullptr;

  std::size_t size() const;
  KeyRange part(std::size_t skipped, std::size_t count) const;
};

/// States with consecutive numbers, unpacked and expanded.
class Batch {
public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  explicit Batch(std::size_t width) : width_(width), successors_(width) {}

  /// Empties it.
  void beginAt(State first);

  /// Becomes the sources, or as many of them as give it `enough` states or successors.
  void expand(const KeyRange& sources, StateSpace& space, std::size_t enough = unlimited);

  State first() const { return first_; }
  State end() const { return first_ + size(); }
  State size() const { return static_cast<State>(conditions_.size()); }

  StateView operator[](State state) const { return {&words_[(state - first_) * width_], width_}; }
  Condition condition(State state) const { return conditions_[state - first_]; }

  const Successors& successors() const { return successors_; }
  /// Where the successors of each state begin, and where the last ones end.
  std::span<const std::uint32_t> bounds() const { return bounds_; }

  /// The numbers of the successors, once they are stored.
  std::vector<State> targets;

private:
  std::size_t width_;
  State first_ = 0;
  std::vector<Word> words_;
  std::vector<Condition> conditions_;
  Successors successors_;
  std::vector<std::uint32_t> bounds_{0};
};

}  // namespace lunsen
