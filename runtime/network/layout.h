#pragma once

#include <algorithm>
#include <bit>
#include <vector>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// Up to 32 bits within one word of a packed state.
struct Field {
  std::uint32_t word = 0;
  std::uint32_t shift = 0;
  Word mask = 0;

  std::uint32_t get(const Word* state) const {
    return static_cast<std::uint32_t>(state[word] >> shift & mask);
  }
  void set(Word* state, std::uint32_t value) const {
    state[word] = (state[word] & ~(mask << shift)) | Word{value} << shift;
  }
};

/// Packs fields into as few words as their order allows.
class Layout {
public:
  Field add(std::uint64_t valueCount) {
    const std::uint64_t highest = std::max<std::uint64_t>(valueCount, 1) - 1;
    const auto bits = std::min(32U, static_cast<std::uint32_t>(std::bit_width(highest)));
    if (bits == 0) {
      return {};
    }
    if (usedBits_ + bits > 64) {
      ++width_;
      usedBits_ = 0;
    }
    const Field field{width_ - 1, usedBits_, (Word{1} << bits) - 1};
    usedBits_ += bits;
    return field;
  }

  std::size_t width() const { return width_; }

private:
  std::uint32_t width_ = 1;
  std::uint32_t usedBits_ = 0;
};

}  // namespace lunsen
