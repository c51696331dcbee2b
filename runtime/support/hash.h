#pragma once

#include <cstddef>
#include <cstdint>

namespace lunsen {

/// Every bit of the result depends on every word, so a table may index by any of them.
template <class Integer>
std::uint64_t hashWords(const Integer* words, std::size_t count) {
  constexpr std::uint64_t goldenRatio = 0x9E3779B97F4A7C15;
  std::uint64_t hash = count;
  for (std::size_t index = 0; index < count; ++index) {
    hash = (hash ^ static_cast<std::uint64_t>(words[index])) * goldenRatio;
    hash ^= hash >> 32;
  }
  hash *= goldenRatio;
  return hash ^ (hash >> 32);
}

}  // namespace lunsen
