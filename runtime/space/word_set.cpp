#include "lunsen/runtime/space/word_set.h"

#include <utility>

#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t fewestSlots = 1 << 10;
constexpr std::size_t slotsInHugePage = 1 << 18;

/// The slot that holds `word`, or else the free one where it belongs.
Word& slotFor(Word word, std::size_t position, Word* slots, std::size_t count) {
  while (std::min(slots[position], slots[position] ^ word) != 0) {
    position = position + 1 == count ? 0 : position + 1;
  }
  return slots[position];
}

}  // namespace

std::size_t WordSet::homeOf(Word word) const {
  __extension__ using Product = unsigned __int128;
  return static_cast<std::size_t>(Product{hashWords(&word, 1)} * slotCount_ >> 64);
}

void WordSet::reserve(std::uint64_t words) {
  while (words * 4 >= slotCount_ * 3) {
    grow();
  }
}

void WordSet::insert(std::span<const Word> words, std::vector<Word>& fresh) {
  constexpr std::size_t lookAhead = 32;
  reserve(size_ + words.size());
  Word* const slots = slots_.as<Word>();
  const std::size_t count = slotCount_;
  homes_.resize(words.size());
  std::ranges::transform(words, homes_.begin(), [&](Word word) { return homeOf(word); });

  const std::size_t before = fresh.size();
  fresh.resize(before + words.size());
  Word* next = fresh.data() + before;
  std::size_t fetched = 0;
  for (std::size_t index = 0; index < words.size(); ++index) {
    for (; fetched < std::min(index + lookAhead, words.size()); ++fetched) {
      // A probe often runs on into the next cache line.
      __builtin_prefetch(slots + homes_[fetched]);
      __builtin_prefetch(slots + std::min(homes_[fetched] + 4, count));
    }
    const Word word = words[index];
    const bool isNew = word == 0
                           ? !std::exchange(hasZero_, true)
                           : std::exchange(slotFor(word, homes_[index], slots, count), word) == 0;
    *next = word;
    next += isNew ? 1 : 0;
  }
  fresh.resize(next - fresh.data());
  size_ += fresh.size() - before;
}

/// Words lie in the order of their hashes, so the new slots fill from the front while the old ones
/// are given back, and the two never stand whole side by side.
void WordSet::grow() {
  Pages old;
  old.swap(slots_);
  const std::size_t oldCount = std::exchange(slotCount_, std::max(fewestSlots, slotCount_ / 2 * 3));

  slots_.reserve(slotCount_ * sizeof(Word));
  for (std::size_t position = 0; position < oldCount; ++position) {
    const Word word = old.as<Word>()[position];
    if (word != 0) {
      slotFor(word, homeOf(word), slots_.as<Word>(), slotCount_) = word;
    }
    if ((position + 1) % slotsInHugePage == 0) {
      old.discard((position + 1 - slotsInHugePage) * sizeof(Word), slotsInHugePage * sizeof(Word));
    }
  }
}

}  // namespace lunsen
