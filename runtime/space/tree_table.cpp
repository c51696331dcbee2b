#include "lunsen/runtime/space/tree_table.h"

namespace lunsen {
namespace {

constexpr std::size_t widestWhole = 2;

}  // namespace

TreeTable::TreeTable(std::size_t width) : width_(width), roots_(width > widestWhole ? 1 : width) {
  if (width > widestWhole) {
    left_ = std::make_unique<TreeTable>(width / 2);
    right_ = std::make_unique<TreeTable>(width - width / 2);
  }
}

std::span<const State> TreeTable::insert(std::span<const Word> keys) {
  if (left_) {
    const std::span<const State> lefts = insertPart(*left_, keys, 0);
    const std::span<const State> rights = insertPart(*right_, keys, left_->width_);
    parts_.resize(lefts.size());
    for (std::size_t index = 0; index < lefts.size(); ++index) {
      parts_[index] = Word{lefts[index]} << 32 | rights[index];
    }
    keys = parts_;
  }
  roots_.insert(keys, numbers_);
  return numbers_;
}

std::span<const State> TreeTable::insertPart(TreeTable& half, std::span<const Word> keys,
                                             std::size_t offset) {
  parts_.resize(keys.size() / width_ * half.width_);
  Word* next = parts_.data();
  for (std::size_t start = offset; start < keys.size(); start += width_) {
    next = copyWords(&keys[start], half.width_, next);
  }
  return half.insert(parts_);
}

void TreeTable::read(State number, Word* words) const {
  const StateView root = roots_[number];
  if (!left_) {
    copyWords(root.data(), width_, words);
    return;
  }
  left_->read(static_cast<State>(root.front() >> 32), words);
  right_->read(static_cast<State>(root.front()), words + left_->width_);
}

}  // namespace lunsen
