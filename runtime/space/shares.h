#pragma once

#include <functional>
#include <numeric>

#include <llvm/ADT/SmallVector.h>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

// For searches in which each thread or process has a share of the states.

/// Unrelated to the tables' hash, whose bits they all need.
inline std::size_t ownerOf(const Word* state, std::size_t width, std::size_t owners) {
  constexpr Word multiplier = 0xD6E8FEB86659FD93;
  Word hash = 0;
  for (std::size_t index = 0; index < width; ++index) {
    hash = (hash ^ state[index] ^ state[index] >> 29) * multiplier;
  }
  return (hash >> 32) * owners >> 32;
}

/// The positions of the transitions from `first` on, each of its kind once.
inline llvm::SmallVector<std::uint32_t, 64> distinctFrom(std::uint32_t first,
                                                         const Successors& successors) {
  llvm::SmallVector<std::uint32_t, 64> order(successors.size() - first);
  std::iota(order.begin(), order.end(), first);
  const auto precedes = [&](std::uint32_t left, std::uint32_t right) {
    if (successors.label(left) != successors.label(right)) {
      return successors.label(left) < successors.label(right);
    }
    return std::ranges::lexicographical_compare(successors.target(left), successors.target(right));
  };
  std::sort(order.begin(), order.end(), precedes);
  order.erase(std::unique(order.begin(), order.end(), std::not_fn(precedes)), order.end());
  return order;
}

}  // namespace lunsen
