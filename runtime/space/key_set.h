#pragma once

#include <functional>

#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/pages.h"

namespace lunsen {

/// A set of short keys that lie in its slots themselves, so a probe costs one cache miss. A slot
/// has only as many bytes as the keys need. Keys are passed end to end.
class KeySet {
public:
  static constexpr std::size_t widestKey = 2;

  /// In words.
  explicit KeySet(std::size_t width) : width_(width) {}

  /// Makes room for that many keys, which are zero after their first `bytes`. Some of those bytes
  /// must be in the last word. Call it before the first `insert`, and whenever keys get longer.
  void reserve(std::uint64_t keys, std::size_t bytes);

  /// Says of each whether it is new, and counts those.
  std::size_t insert(std::span<const Word> keys, std::vector<std::uint8_t>& isNew);

  std::uint64_t size() const { return size_; }

  /// Shows every key once, a batch at a time.
  void forEachBatch(const std::function<void(std::span<const Word>)>& visit) const;

private:
  struct Shape {
    /// The slots at which a probe can start.
    std::size_t homes = 0;
    /// A probe runs past the last home rather than wrap round. From here on, all slots are free.
    std::size_t end = 0;
    std::size_t slotBytes = 0;
  };

  template <std::size_t Width>
  class Slots;

  void makeRoomAtEnd(std::size_t slots);
  template <std::size_t Width>
  std::size_t insertAll(std::span<const Word> keys, std::uint8_t* answers);
  void collect(const Shape& shape, std::size_t first, std::size_t last,
               std::vector<Word>& keys) const;
  template <std::size_t Width>
  void rehashFrom(const Shape& old);

  std::size_t width_;
  Shape shape_;
  /// A free slot is 0, so that key is noted apart.
  Pages memory_;
  bool hasZero_ = false;
  std::uint64_t size_ = 0;
  std::vector<std::size_t> offsets_;
};

}  // namespace lunsen
