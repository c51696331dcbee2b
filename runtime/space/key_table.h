#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/pages.h"

namespace lunsen {

/// Keys of a fixed number of words, numbered in order of insertion.
class KeyTable {
public:
  explicit KeyTable(std::size_t width) : width_(width) {}

  /// The keys lie end to end. Gives their numbers. A batch lets the cache misses overlap.
  void insert(std::span<const Word> batch, std::vector<State>& numbers);

  State size() const { return size_; }

  /// The view lasts until the next `insert`.
  StateView operator[](State state) const { return {words_.as<Word>() + state * width_, width_}; }

private:
  /// 0 if free. Otherwise a key's number plus one, below as many bits of its hash as there is
  /// room for: they settle most comparisons without a look at the key.
  using Slot = std::uint32_t;

  template <class Width>
  void insertAll(const Word* words, std::size_t count, State* numbers, Width width);
  void reserve(std::size_t keys);
  void rehash();

  std::size_t width_;
  State size_ = 0;
  Pages words_;
  Pages slots_;
  std::size_t slotCount_ = 0;
  std::vector<std::uint64_t> hashes_;
};

}  // namespace lunsen
