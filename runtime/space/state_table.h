#pragma once

#include "lunsen/runtime/space/packing.h"
#include "lunsen/runtime/space/tree_table.h"

namespace lunsen {

/// The set of states seen so far, numbered in order of insertion. They are kept as packed keys.
class StateTable {
public:
  /// Starts empty. States cost the less, the more they are like `initial`.
  explicit StateTable(const PackedState& initial);

  /// The states lie end to end. Their numbers last until the next call. A batch lets the cache
  /// misses overlap.
  std::span<const State> insert(std::span<const Word> states);

  State size() const { return table_->size(); }
  /// Of a state, in words.
  std::size_t width() const { return packing_.stateWidth(); }

  void read(State state, Word* words) const;
  PackedState operator[](State state) const;

private:
  void repack(const Packing& old);

  Packing packing_;
  std::unique_ptr<TreeTable> table_;
  std::vector<Word> keys_;
};

}  // namespace lunsen
