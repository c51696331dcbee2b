#include "lunsen/runtime/space/visited.h"

namespace lunsen {
namespace {

constexpr std::size_t keysInBatch = 1024;
constexpr std::size_t keysInBlock = 256;

}  // namespace

Visited::Visited(const Packing& packing) : width_(packing.keyWidth()), set_(width_) {
  if (width_ > KeySet::widestKey) {
    tree_ = std::make_unique<TreeTable>(width_);
  }
  reserve(0, packing);
}

void Visited::reserve(std::uint64_t keys, const Packing& packing) {
  if (!tree_) {
    set_.reserve(keys, packing.keyBytes());
  }
}

void Visited::insert(std::span<const Word> keys, bool toBeExpanded) {
  while (!keys.empty()) {
    const std::size_t taken = std::min(keys.size(), keysInBatch * width_);
    insertBatch(keys.first(taken));
    if (toBeExpanded) {
      enqueue(fresh_);
    }
    keys = keys.subspan(taken);
  }
}

/// Leaves the new keys in `fresh_`.
void Visited::insertBatch(std::span<const Word> keys) {
  fresh_.clear();
  if (!tree_) {
    set_.insert(keys, fresh_);
    return;
  }
  State next = tree_->size();
  for (const State number : tree_->insert(keys)) {
    if (number == next) {
      fresh_.insert(fresh_.end(), keys.data(), keys.data() + width_);
      ++next;
    }
    keys = keys.subspan(width_);
  }
}

/// The queue is a list of blocks, so it is never copied and its memory is soon used again.
void Visited::enqueue(std::span<const Word> keys) {
  const std::size_t blockWords = keysInBlock * width_;
  waitingCount_ += keys.size() / width_;
  while (!keys.empty()) {
    if (waiting_.empty() || waiting_.back().size() == blockWords) {
      waiting_.emplace_back().reserve(blockWords);
    }
    std::vector<Word>& block = waiting_.back();
    const std::size_t taken = std::min(keys.size(), blockWords - block.size());
    block.insert(block.end(), keys.data(), keys.data() + taken);
    keys = keys.subspan(taken);
  }
}

std::vector<Word> Visited::takeWaiting() {
  std::vector<Word> keys = std::move(waiting_.front());
  waiting_.pop_front();
  waitingCount_ -= keys.size() / width_;
  return keys;
}

void Visited::forEachBatch(const std::function<void(std::span<const Word>)>& visit) const {
  if (!tree_) {
    set_.forEachBatch(visit);
    return;
  }
  for (State first = 0; first < tree_->size(); first += keysInBlock) {
    visit(tree_->readBatch(first, keysInBlock));
  }
}

}  // namespace lunsen
