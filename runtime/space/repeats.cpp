#include "lunsen/runtime/space/repeats.h"

#include <bit>

#include "lunsen/runtime/space/width.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {

std::span<const std::uint32_t> Repeats::among(const Successors& successors,
                                              std::span<const std::uint32_t> bounds,
                                              std::span<const Word> keys) {
  constexpr std::size_t fewestSlots = 1 << 10;
  found_.clear();
  if (successors.size() == 0) {
    return found_;
  }
  const std::size_t transitions = bounds.back() - bounds.front();
  slots_.resize(std::max({slots_.size(), fewestSlots, std::bit_ceil(transitions * 3 / 2)}));
  withWidth(keys.size() / successors.size(),
            [&](auto width) { find(successors, bounds, keys, width); });
  base_ += successors.size();
  return found_;
}

template <class Width>
void Repeats::find(const Successors& successors, std::span<const std::uint32_t> bounds,
                   std::span<const Word> keys, Width width) {
  const auto areAlike = [&](std::size_t left, std::size_t right) {
    return successors.label(left) == successors.label(right) &&
           std::ranges::equal(keys.subspan(left * width, width),
                              keys.subspan(right * width, width));
  };
  std::uint64_t* const slots = slots_.data();
  const std::size_t mask = slots_.size() - 1;
  const std::uint64_t base = base_;
  // One loop for all sources, since the end of a short inner one would be mispredicted.
  std::size_t source = 0;
  for (std::uint32_t index = bounds.front(); index < bounds.back(); ++index) {
    source += index == bounds[source + 1] ? 1 : 0;
    while (index == bounds[source + 1]) {
      ++source;
    }
    const std::uint64_t oldest = base + bounds[source];
    const Word label = indexOf(successors.label(index));
    std::size_t slot = (hashWords(&keys[index * width], width) + 37 * label) & mask;
    while (slots[slot] >= oldest && !areAlike(slots[slot] - base, index)) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] >= oldest) {
      found_.push_back(index);
    }
    slots[slot] = base + index;
  }
}

}  // namespace lunsen
