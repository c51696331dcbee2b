#pragma once

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// The thread or rank that stores a state. Unrelated to the tables' hash, whose bits they all need.
inline std::size_t ownerOf(const Word* state, std::size_t width, std::size_t owners) {
  constexpr Word multiplier = 0xD6E8FEB86659FD93;
  Word hash = 0;
  for (std::size_t index = 0; index < width; ++index) {
    hash = (hash ^ state[index] ^ state[index] >> 29) * multiplier;
  }
  return (hash >> 32) * owners >> 32;
}

}  // namespace lunsen
