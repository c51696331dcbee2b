#pragma once

#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/support/pages.h"

namespace lunsen {

/// A set of words that lie in its slots themselves, so a probe costs one cache miss.
class WordSet {
public:
  /// Appends to `fresh` those that are new.
  void insert(std::span<const Word> words, std::vector<Word>& fresh);

  void reserve(std::uint64_t words);

  std::uint64_t size() const { return size_; }

private:
  std::size_t homeOf(Word word) const;
  void grow();

  /// A free slot is 0, so that word is noted apart.
  Pages slots_;
  bool hasZero_ = false;
  std::size_t slotCount_ = 0;

  std::uint64_t size_ = 0;
  std::vector<std::size_t> homes_;
};

}  // namespace lunsen
