#pragma once

#include <cstdint>
#include <utility>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/IntrusiveRefCntPtr.h>
#include <llvm/ADT/STLFunctionalExtras.h>

namespace lunsen::tccs {

/// A map from numbers to words, in which a missing key has the word 0. A copy costs nothing, and
/// shares with the original all that neither changes. So a data-flow analysis can keep one for each
/// agent, and pay only for the differences.
///
/// It is a big-endian Patricia tree, as in Okasaki and Gill, "Fast Mergeable Integer Maps".
class SharedMap {
public:
  using Key = std::uint32_t;
  using Word = std::uint64_t;

  SharedMap() = default;
  SharedMap(const SharedMap&) = default;
  /// LLVM's pointer does not promise this, so a growing vector would copy all that holds a map.
  SharedMap(SharedMap&& other) noexcept : root_(std::move(other.root_)) {}
  SharedMap& operator=(const SharedMap&) = default;
  SharedMap& operator=(SharedMap&&) = default;
  ~SharedMap() = default;

  Word operator[](Key key) const;
  void set(Key key, Word word);

  /// In ascending order.
  void forEach(llvm::function_ref<void(Key, Word)> visit) const;

  /// The number of bits that are set: in all the words, and in those with a lower key.
  std::size_t bitCount() const { return root_ ? root_->bitCount : 0; }
  std::size_t bitsBelow(Key key) const;
  /// The key whose word holds the set bit that has `rank` others before it.
  Key keyOfBit(std::size_t rank) const;

  class Merger;

private:
  struct Node;
  using Link = llvm::IntrusiveRefCntPtr<const Node>;

  /// Covers the keys that agree with `key` in all but their last `level` bits. At level 0 it has a
  /// word, and at any other both its halves.
  struct Node : llvm::ThreadSafeRefCountedBase<Node> {
    Key key = 0;
    std::uint32_t level = 0;
    std::uint32_t bitCount = 0;
    Word word = 0;
    Link low;
    Link high;
  };

  struct Halves {
    const Node* low;
    const Node* high;
  };

  static Link leaf(Key key, Word word);
  static Link join(Link low, Link high);
  static Halves halvesOf(const Node* node, std::uint32_t level);
  static Link with(const Node* node, Key key, Word word);
  static void forEach(const Node* node, llvm::function_ref<void(Key, Word)> visit);

  Link root_;
};

/// Merges maps key by key. It remembers the subtrees that it has merged, so two maps that are much
/// like the last two are merged in little time and room.
class SharedMap::Merger {
public:
  enum class Kind {
    Union,      ///< The bitwise or of the two words.
    Agreement,  ///< The word if both have the same, and otherwise 0.
  };

  explicit Merger(Kind kind) : kind_(kind) {}

  /// False if that leaves `map` as it was.
  bool mergeInto(SharedMap& map, const SharedMap& other);

private:
  /// Holds on to its operands, so that no other node can take their addresses.
  struct Merge {
    Link left;
    Link right;
    Link result;
  };

  Link merge(const Node* left, const Node* right);
  Link mergeLeaves(const Node* left, const Node* right) const;
  Link mergeHalves(const Node* left, const Node* right, std::uint32_t level);

  Kind kind_;
  llvm::DenseMap<std::pair<const Node*, const Node*>, Merge> remembered_;
};

}  // namespace lunsen::tccs
