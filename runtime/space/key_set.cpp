#include "lunsen/runtime/space/key_set.h"

#include <array>
#include <bit>
#include <cstring>
#include <utility>

#include <llvm/Support/Endian.h>

#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t fewestSlotBytes = 4;
constexpr std::size_t fewestHomes = 1 << 10;
constexpr std::size_t slotsInBatch = 1 << 11;

/// A word is read whole even where the slot ends sooner, and a probe is prefetched ahead.
constexpr std::size_t spareBytes = 64;

std::size_t homeOf(const Word* key, std::size_t width, std::size_t homes) {
  __extension__ using Product = unsigned __int128;
  return static_cast<std::size_t>(Product{hashWords(key, width)} * homes >> 64);
}

/// Probes a bit for each slot, which takes neither a look at the slots nor a loop over them.
class Occupancy {
public:
  /// Takes the first free slot from `home` on.
  std::size_t claim(std::size_t home) {
    std::size_t word = home / 64;
    Word free = ~taken_[word] & ~Word{0} << home % 64;
    while (free == 0) {
      free = ~taken_[++word];
    }
    taken_[word] |= free & -free;
    return word * 64 + std::countr_zero(free);
  }

  void reserve(std::size_t slots) { taken_.resize(std::max(taken_.size(), slots / 64 + 1)); }

private:
  std::vector<Word> taken_;
};

}  // namespace

/// Reads and writes slots, which are named by their offset in bytes.
template <std::size_t Width>
class KeySet::Slots {
public:
  using Key = std::array<Word, Width>;

  Slots(const Pages& memory, const Shape& shape)
      : bytes_(memory.as<char>()),
        slotBytes_(shape.slotBytes),
        lastMask_(~Word{0} >> 8 * (Width * sizeof(Word) - shape.slotBytes)) {}

  static Key keyFrom(const Word* words) {
    Key key;
    copyWords(words, Width, key.data());
    return key;
  }

  static bool isZero(const Key& key) { return (key.front() | key.back()) == 0; }

  Key at(std::size_t offset) const {
    Key key;
    for (std::size_t word = 0; word < Width; ++word) {
      key[word] = llvm::support::endian::read64le(bytes_ + offset + word * sizeof(Word));
    }
    key.back() &= lastMask_;
    return key;
  }

  /// A probe often runs on into the next cache line.
  void prefetch(std::size_t offset) const {
    __builtin_prefetch(bytes_ + offset);
    __builtin_prefetch(bytes_ + offset + 40);
  }

  /// Probes from `offset` on. True if the key is new.
  bool add(const Key& key, std::size_t offset) {
    Key found = at(offset);
    while (mismatch(found, key) != 0) {
      offset += slotBytes_;
      found = at(offset);
    }
    // Writing a key that is there already costs less than a branch.
    put(key, offset);
    return isZero(found);
  }

  /// Two stores, which may overlap, cover a slot exactly.
  void put(const Key& key, std::size_t offset) {
    namespace endian = llvm::support::endian;
    char* const slot = bytes_ + offset;
    if constexpr (Width == 1) {
      const std::size_t rest = slotBytes_ - 4;
      endian::write32le(slot, static_cast<std::uint32_t>(key[0]));
      endian::write32le(slot + rest, static_cast<std::uint32_t>(key[0] >> 8 * rest));
    } else {
      const std::size_t rest = slotBytes_ - 8;
      endian::write64le(slot + rest, key[1] << (64 - 8 * rest));
      endian::write64le(slot, key[0]);
    }
  }

  /// Copies out the keys between two offsets, and returns the end of the copy.
  Word* collect(std::size_t first, std::size_t last, Word* next) const {
    for (std::size_t offset = first; offset < last; offset += slotBytes_) {
      const Key key = at(offset);
      copyWords(key.data(), Width, next);
      next += Width * static_cast<std::size_t>(!isZero(key));
    }
    return next;
  }

private:
  /// Zero if `found` is free or is the key, so that one branch serves for both.
  static Word mismatch(const Key& found, const Key& key) {
    return std::min(found.front() | found.back(),
                    (found.front() ^ key.front()) | (found.back() ^ key.back()));
  }

  char* bytes_;
  std::size_t slotBytes_;
  Word lastMask_;
};

/// Short keys can afford an emptier table, which grows less often and is quicker to probe.
void KeySet::reserve(std::uint64_t keys, std::size_t bytes) {
  constexpr std::size_t mostBytesToDouble = 5;
  std::size_t homes = std::max(shape_.homes, fewestHomes);
  while (keys * 4 >= homes * 3) {
    homes += bytes <= mostBytesToDouble ? homes : homes / 2;
  }
  if (homes > shape_.homes || bytes > shape_.slotBytes) {
    const std::size_t slotBytes = std::max({bytes, shape_.slotBytes, fewestSlotBytes});
    const Shape old = std::exchange(shape_, {homes, homes, slotBytes});
    if (width_ == 1) {
      rehashFrom<1>(old);
    } else {
      rehashFrom<2>(old);
    }
  }
}

std::size_t KeySet::insert(std::span<const Word> keys, std::vector<std::uint8_t>& isNew) {
  isNew.resize(keys.size() / width_);
  reserve(size_ + isNew.size(), shape_.slotBytes);
  makeRoomAtEnd(keys.size());
  const std::size_t added =
      width_ == 1 ? insertAll<1>(keys, isNew.data()) : insertAll<2>(keys, isNew.data());
  size_ += added;
  return added;
}

void KeySet::makeRoomAtEnd(std::size_t slots) {
  memory_.reserve((shape_.end + slots) * shape_.slotBytes + spareBytes);
}

template <std::size_t Width>
std::size_t KeySet::insertAll(std::span<const Word> keys, std::uint8_t* answers) {
  constexpr std::size_t lookAhead = 32;
  const std::size_t count = keys.size() / Width;
  const Shape shape = shape_;
  Slots<Width> slots(memory_, shape);
  offsets_.resize(std::max(offsets_.size(), count + lookAhead));
  std::size_t* const offsets = offsets_.data();
  for (std::size_t index = 0; index < count; ++index) {
    offsets[index] = homeOf(&keys[index * Width], Width, shape.homes) * shape.slotBytes;
  }
  std::fill_n(offsets + count, lookAhead, 0);
  for (std::size_t index = 0; index < lookAhead; ++index) {
    slots.prefetch(offsets[index]);
  }

  std::size_t added = 0;
  for (std::size_t index = 0; index < count; ++index) {
    slots.prefetch(offsets[index + lookAhead]);
    const auto key = Slots<Width>::keyFrom(&keys[index * Width]);
    const bool isNew =
        Slots<Width>::isZero(key) ? !std::exchange(hasZero_, true) : slots.add(key, offsets[index]);
    answers[index] = isNew ? 1 : 0;
    added += isNew ? 1 : 0;
  }
  while (!Slots<Width>::isZero(slots.at(shape_.end * shape.slotBytes))) {
    ++shape_.end;
  }
  return added;
}

/// Sets `keys` to those in the slots from `first` up to `last`.
void KeySet::collect(const Shape& shape, std::size_t first, std::size_t last,
                     std::vector<Word>& keys) const {
  keys.resize((last - first) * width_);
  const std::size_t from = first * shape.slotBytes;
  const std::size_t to = last * shape.slotBytes;
  const Word* const end = width_ == 1 ? Slots<1>(memory_, shape).collect(from, to, keys.data())
                                      : Slots<2>(memory_, shape).collect(from, to, keys.data());
  keys.resize(end - keys.data());
}

/// Works in place, since fresh memory is slow to touch. Keys lie in the order of their hashes, so
/// nearly all move towards the end, where the slots have been emptied already. The others wait.
template <std::size_t Width>
void KeySet::rehashFrom(const Shape& old) {
  Occupancy occupancy;
  std::vector<Word> waiting;
  const auto settle = [&](std::span<const Word> keys, std::size_t emptyFrom) {
    makeRoomAtEnd(keys.size());
    occupancy.reserve(shape_.end + keys.size());
    Shape shape = shape_;
    Slots<Width> slots(memory_, shape);
    for (std::size_t start = 0; start < keys.size(); start += Width) {
      const auto key = Slots<Width>::keyFrom(&keys[start]);
      const std::size_t home = homeOf(key.data(), Width, shape.homes);
      if (home * shape.slotBytes < emptyFrom) {
        waiting.insert(waiting.end(), &keys[start], &keys[start] + Width);
        continue;
      }
      const std::size_t slot = occupancy.claim(home);
      slots.put(key, slot * shape.slotBytes);
      shape.end = std::max(shape.end, slot + 1);
    }
    shape_ = shape;
  };

  std::vector<Word> batch;
  for (std::size_t last = old.end; last > 0;) {
    const std::size_t first = last - std::min(last, slotsInBatch);
    collect(old, first, last, batch);
    std::memset(memory_.as<char>() + first * old.slotBytes, 0, (last - first) * old.slotBytes);
    settle(batch, first * old.slotBytes);
    last = first;
  }
  settle(waiting, 0);
}

void KeySet::forEachBatch(const std::function<void(std::span<const Word>)>& visit) const {
  std::vector<Word> keys(width_);
  if (hasZero_) {
    visit(keys);
  }
  for (std::size_t first = 0; first < shape_.end; first += slotsInBatch) {
    collect(shape_, first, std::min(first + slotsInBatch, shape_.end), keys);
    visit(keys);
  }
}

}  // namespace lunsen
