#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace lunsen {

/// Numbers sequences of integers from 0, in order of first sight, and stores them end to end.
class SequenceTable {
public:
  using Sequence = std::span<const std::int64_t>;

  SequenceTable() { clear(); }

  std::uint32_t intern(Sequence sequence);
  void clear();

  /// The view lasts until the next `intern`.
  Sequence operator[](std::uint32_t number) const {
    return {items_.data() + offsets_[number], items_.data() + offsets_[number + 1]};
  }
  std::uint32_t size() const { return static_cast<std::uint32_t>(offsets_.size() - 1); }

private:
  std::uint32_t& slotFor(Sequence sequence);
  void grow();

  std::vector<std::int64_t> items_;
  std::vector<std::size_t> offsets_;
  std::vector<std::uint32_t> slots_;  ///< A number plus one; 0 is free.
};

}  // namespace lunsen
