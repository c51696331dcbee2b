#pragma once

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// Finds the transitions that have the source, the label and the target of an earlier one.
class Repeats {
public:
  /// The transitions of one source lie between two neighbours in `bounds`. Gives the positions of
  /// the repeats, in ascending order. They last until the next call.
  std::span<const std::uint32_t> among(const Successors& successors,
                                       std::span<const std::uint32_t> bounds) {
    return among(successors, bounds, successors.words());
  }

  /// The same, but quicker, given a key for each of the targets.
  std::span<const std::uint32_t> among(const Successors& successors,
                                       std::span<const std::uint32_t> bounds,
                                       std::span<const Word> keys);

private:
  template <class Width>
  void find(const Successors& successors, std::span<const std::uint32_t> bounds,
            std::span<const Word> keys, Width width);

  /// A hash table of positions plus `base_`. Those of earlier sources count as free slots, so it
  /// is never cleared.
  std::vector<std::uint64_t> slots_;
  std::uint64_t base_ = 1;
  std::vector<std::uint32_t> found_;
};

}  // namespace lunsen
