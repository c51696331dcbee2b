#include "lunsen/runtime/space/key_table.h"

#include <algorithm>
#include <array>
#include <bit>

#include "lunsen/runtime/space/width.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t fewestSlots = 1 << 10;
constexpr std::size_t mostSlots = std::size_t{1} << 32;

std::uint32_t tagOf(std::uint64_t hash, std::uint32_t mask) {
  return static_cast<std::uint32_t>(hash >> 32) & ~mask;
}

bool sameWords(const Word* left, const Word* right, std::size_t width) {
  Word difference = 0;
  for (std::size_t index = 0; index < width; ++index) {
    difference |= left[index] ^ right[index];
  }
  return difference == 0;
}

}  // namespace

void KeyTable::insert(std::span<const Word> batch, std::vector<State>& numbers) {
  numbers.resize(batch.size() / width_);
  reserve(size_ + numbers.size());
  withWidth(width_,
            [&](auto width) { insertAll(batch.data(), numbers.size(), numbers.data(), width); });
}

template <class Width>
void KeyTable::insertAll(const Word* words, std::size_t count, State* numbers, Width width) {
  const auto mask = static_cast<Slot>(slotCount_ - 1);
  Slot* const slots = slots_.as<Slot>();
  Word* const stored = words_.as<Word>();

  hashes_.resize(count);
  for (std::size_t index = 0; index < count; ++index) {
    hashes_[index] = hashWords(words + index * width, width);
    __builtin_prefetch(slots + (hashes_[index] & mask));
  }
  for (std::size_t index = 0; index < count; ++index) {
    const Slot first = slots[hashes_[index] & mask];
    const bool likelyKnown = (first & ~mask) == tagOf(hashes_[index], mask);
    __builtin_prefetch(stored + (likelyKnown ? first & mask : 0) * width);
  }
  for (std::size_t index = 0; index < count; ++index) {
    const Word* const key = words + index * width;
    const Slot tag = tagOf(hashes_[index], mask);
    const auto holdsKey = [&](Slot slot) {
      return (slot & ~mask) == tag && sameWords(key, stored + ((slot & mask) - 1) * width, width);
    };
    std::size_t position = hashes_[index] & mask;
    while (slots[position] != 0 && !holdsKey(slots[position])) {
      position = (position + 1) & mask;
    }
    if (slots[position] == 0) {
      std::copy_n(key, width, stored + size_ * width);
      slots[position] = tag | ++size_;
    }
    numbers[index] = (slots[position] & mask) - 1;
  }
}

void KeyTable::reserve(std::size_t keys) {
  words_.reserve(keys * width_ * sizeof(Word));
  const std::size_t needed = keys + keys / 2;
  if (needed > mostSlots) {
    throw LimitReached("reached the limit of 2,863,311,530 states");
  }
  if (needed > slotCount_) {
    slotCount_ = std::max(fewestSlots, std::bit_ceil(needed));
    rehash();
  }
}

/// Works from the keys, so the old slots are freed first and never stand beside the new.
void KeyTable::rehash() {
  slots_.release();
  slots_.reserve(slotCount_ * sizeof(Slot));
  const auto mask = static_cast<Slot>(slotCount_ - 1);
  Slot* const slots = slots_.as<Slot>();

  std::array<std::uint64_t, 64> hashes{};
  for (std::size_t first = 0; first < size_; first += hashes.size()) {
    const std::size_t count = std::min(hashes.size(), size_ - first);
    for (std::size_t index = 0; index < count; ++index) {
      hashes[index] = hashWords(words_.as<Word>() + (first + index) * width_, width_);
      __builtin_prefetch(slots + (hashes[index] & mask));
    }
    for (std::size_t index = 0; index < count; ++index) {
      std::size_t position = hashes[index] & mask;
      while (slots[position] != 0) {
        position = (position + 1) & mask;
      }
      slots[position] = tagOf(hashes[index], mask) | static_cast<Slot>(first + index + 1);
    }
  }
}

}  // namespace lunsen
