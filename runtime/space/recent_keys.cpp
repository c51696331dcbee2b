#include "lunsen/runtime/space/recent_keys.h"

#include <bit>

#include "lunsen/runtime/space/width.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

/// It should stay in the processor's second cache.
constexpr std::size_t wordsInCache = 1 << 13;

}  // namespace

RecentKeys::RecentKeys(std::size_t width)
    : width_(width),
      slotCount_(std::bit_floor(wordsInCache / width + 1)),
      slots_(slotCount_ * width) {}

void RecentKeys::filter(std::vector<Word>& keys) {
  withWidth(width_, [&](auto width) { filter(keys, width); });
}

template <class Width>
void RecentKeys::filter(std::vector<Word>& keys, Width width) {
  const std::size_t mask = slotCount_ - 1;
  Word* next = keys.data();
  for (std::size_t start = 0; start < keys.size(); start += width) {
    Word* const slot = &slots_[(hashWords(&keys[start], width) & mask) * width];
    Word difference = 0;
    for (std::size_t index = 0; index < width; ++index) {
      const Word word = keys[start + index];
      difference |= slot[index] ^ word;
      slot[index] = word;
      next[index] = word;
    }
    next += width * static_cast<std::size_t>(difference != 0);
  }
  keys.resize(next - keys.data());
}

}  // namespace lunsen
