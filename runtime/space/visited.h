#pragma once

#include <deque>

#include "lunsen/runtime/space/key_set.h"
#include "lunsen/runtime/space/packing.h"
#include "lunsen/runtime/space/tree_table.h"

namespace lunsen {

/// The keys of the states seen so far, without numbers, and a queue of those still to be expanded.
/// Keys are passed end to end.
class Visited {
public:
  explicit Visited(const Packing& packing);

  /// Must be called after the packing has widened. `keys` is a hint.
  void reserve(std::uint64_t keys, const Packing& packing);

  /// New keys join the queue if they are `toBeExpanded`.
  void insert(std::span<const Word> keys, bool toBeExpanded = true);

  /// Takes a batch of the oldest keys from the queue, which must not be empty.
  std::vector<Word> takeWaiting();

  std::uint64_t size() const { return tree_ ? tree_->size() : set_.size(); }
  std::uint64_t waitingCount() const { return waitingCount_; }

  void forEachBatch(const std::function<void(std::span<const Word>)>& visit) const;

private:
  void insertBatch(std::span<const Word> keys);
  void enqueue(std::span<const Word> keys);

  std::size_t width_;
  KeySet set_;
  /// Serves instead of the set if keys are too wide for that.
  std::unique_ptr<TreeTable> tree_;
  std::vector<Word> fresh_;
  std::deque<std::vector<Word>> waiting_;
  std::uint64_t waitingCount_ = 0;
};

}  // namespace lunsen
