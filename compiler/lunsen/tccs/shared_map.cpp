#include "lunsen/compiler/lunsen/tccs/shared_map.h"

#include <algorithm>
#include <bit>

namespace lunsen::tccs {
namespace {

/// The lowest level at which one node covers both keys.
std::uint32_t commonLevel(SharedMap::Key one, SharedMap::Key other) {
  return std::bit_width(one ^ other);
}

bool isInHighHalf(SharedMap::Key key, std::uint32_t level) {
  return (key >> (level - 1) & 1) != 0;
}

}  // namespace

SharedMap::Word SharedMap::operator[](Key key) const {
  const Node* node = root_.get();
  while (node != nullptr && node->level != 0) {
    node = isInHighHalf(key, node->level) ? node->high.get() : node->low.get();
  }
  return node != nullptr && node->key == key ? node->word : 0;
}

void SharedMap::set(Key key, Word word) {
  if ((*this)[key] != word) {
    root_ = with(root_.get(), key, word);
  }
}

void SharedMap::forEach(llvm::function_ref<void(Key, Word)> visit) const {
  if (root_) {
    forEach(root_.get(), visit);
  }
}

std::size_t SharedMap::bitsBelow(Key key) const {
  std::size_t count = 0;
  const Node* node = root_.get();
  while (node != nullptr && node->level != 0 && commonLevel(key, node->key) <= node->level) {
    const bool isHigh = isInHighHalf(key, node->level);
    count += isHigh ? node->low->bitCount : 0;
    node = isHigh ? node->high.get() : node->low.get();
  }
  return count + (node != nullptr && node->key < key ? node->bitCount : 0);
}

SharedMap::Key SharedMap::keyOfBit(std::size_t rank) const {
  const Node* node = root_.get();
  while (node->level != 0) {
    const bool isHigh = rank >= node->low->bitCount;
    rank -= isHigh ? node->low->bitCount : 0;
    node = isHigh ? node->high.get() : node->low.get();
  }
  return node->key;
}

SharedMap::Link SharedMap::leaf(Key key, Word word) {
  if (word == 0) {
    return nullptr;
  }
  auto node = llvm::makeIntrusiveRefCnt<Node>();
  node->key = key;
  node->bitCount = std::popcount(word);
  node->word = word;
  return node;
}

SharedMap::Link SharedMap::join(Link low, Link high) {
  if (!low || !high) {
    return low ? low : high;
  }
  auto node = llvm::makeIntrusiveRefCnt<Node>();
  node->key = low->key;
  node->level = commonLevel(low->key, high->key);
  node->bitCount = low->bitCount + high->bitCount;
  node->low = std::move(low);
  node->high = std::move(high);
  return node;
}

/// What the node has in each half of the range at `level`, which is its own level or above.
SharedMap::Halves SharedMap::halvesOf(const Node* node, std::uint32_t level) {
  if (node->level == level) {
    return {node->low.get(), node->high.get()};
  }
  return isInHighHalf(node->key, level) ? Halves{nullptr, node} : Halves{node, nullptr};
}

// A tree is no deeper than a key has bits, which bounds the recursions below.

SharedMap::Link SharedMap::with(const Node* node, Key key, Word word) {
  const std::uint32_t level =
      node == nullptr ? 0 : std::max(node->level, commonLevel(key, node->key));
  if (level == 0) {
    return leaf(key, word);
  }
  const auto [low, high] = halvesOf(node, level);
  return isInHighHalf(key, level) ? join(low, with(high, key, word))
                                  : join(with(low, key, word), high);
}

void SharedMap::forEach(const Node* node, llvm::function_ref<void(Key, Word)> visit) {
  if (node->level == 0) {
    visit(node->key, node->word);
    return;
  }
  forEach(node->low.get(), visit);
  forEach(node->high.get(), visit);
}

bool SharedMap::Merger::mergeInto(SharedMap& map, const SharedMap& other) {
  // What is forgotten has to be merged anew, so there must be room for a few whole maps.
  constexpr std::size_t leastRoom = 1 << 15;
  if (remembered_.size() > leastRoom && remembered_.size() > map.bitCount() + other.bitCount()) {
    remembered_.clear();
  }
  Link merged = merge(map.root_.get(), other.root_.get());
  return std::exchange(map.root_, merged) != merged;
}

/// Gives `left` itself if the result is equal to it.
SharedMap::Link SharedMap::Merger::merge(const Node* left, const Node* right) {
  if (left == right) {
    return left;
  }
  if (left == nullptr || right == nullptr) {
    const Node* const lone = left == nullptr ? right : left;
    return kind_ == Kind::Union ? lone : nullptr;
  }
  const std::uint32_t level =
      std::max({left->level, right->level, commonLevel(left->key, right->key)});
  if (level == 0) {
    return mergeLeaves(left, right);
  }
  if (const auto known = remembered_.find({left, right}); known != remembered_.end()) {
    return known->second.result;
  }
  Link result = mergeHalves(left, right, level);
  remembered_[{left, right}] = {left, right, result};
  return result;
}

SharedMap::Link SharedMap::Merger::mergeLeaves(const Node* left, const Node* right) const {
  const Word agreed = left->word == right->word ? left->word : 0;
  const Word word = kind_ == Kind::Union ? left->word | right->word : agreed;
  if (word == left->word) {
    return left;
  }
  return word == right->word ? right : leaf(left->key, word);
}

SharedMap::Link SharedMap::Merger::mergeHalves(const Node* left, const Node* right,
                                               std::uint32_t level) {
  const Halves ours = halvesOf(left, level);
  const Halves theirs = halvesOf(right, level);
  Link low = merge(ours.low, theirs.low);
  Link high = merge(ours.high, theirs.high);
  if (low == ours.low && high == ours.high) {
    return left;
  }
  if (low == theirs.low && high == theirs.high) {
    return right;
  }
  return join(std::move(low), std::move(high));
}

}  // namespace lunsen::tccs
