#pragma once

#include "lunsen/runtime/space/key_set.h"
#include "lunsen/runtime/space/storing.h"
#include "lunsen/runtime/space/tree_table.h"
#include "lunsen/runtime/support/thread_pool.h"

namespace lunsen {

/// Keys laid end to end, and what a store says of each.
struct alignas(64) KeyBatch {
  std::vector<Word> keys;
  std::vector<std::uint8_t> isNew;
  std::vector<State> numbers;
  std::size_t newCount = 0;
};

/// Keys on their way into a store.
struct Delivery : KeyBatch {
  struct Share : KeyBatch {
    /// Where each key stands in the whole.
    std::vector<std::uint32_t> places;
  };

  /// By owner, if there are several.
  std::vector<Share> shares;
  /// The thread that made it, and has it in its cache.
  unsigned sender = 0;
  /// How many keys the store held before it.
  std::uint64_t storedBefore = 0;
};

/// A set of keys of one width. Each thread of a pool owns those with certain hashes, so no table is
/// shared. See Stern and Dill, "Parallelizing the Murphi Verifier". The answers go back to the
/// sender, so keys count as new, and are numbered, just as they would be on one thread.
class KeyStore {
public:
  KeyStore(std::size_t width, Storing storing, ThreadPool& pool);

  /// Sorts the keys by owner. Any thread may call it.
  void address(Delivery& delivery, unsigned sender) const;

  /// Takes the deliveries in order. Each is left with just its new keys, and with the numbers of
  /// all if those are kept. Keys are zero after their first `keyBytes`.
  void insert(std::span<Delivery> deliveries, std::size_t keyBytes);

  /// Spares the tables some growing.
  void expect(std::uint64_t keys) { expected_ = keys; }

  std::uint64_t size() const { return size_; }

  /// Only if numbers are kept.
  void read(State number, Word* key) const;

  /// Shows every key once, in order if they have numbers.
  void forEachBatch(const std::function<void(std::span<const Word>)>& visit) const;

private:
  struct alignas(64) Shard {
    std::unique_ptr<KeySet> set;
    /// Serves instead if keys are numbered, or too wide for a set.
    std::unique_ptr<TreeTable> table;

    void insert(KeyBatch& batch) const;
  };

  bool isShared() const { return shards_.size() > 1; }
  bool renumbers() const { return isShared() && storing_ == Storing::Numbers; }
  KeyBatch& shareOf(Delivery& delivery, unsigned owner) const;
  void count(std::span<Delivery> deliveries);
  void gatherAnswers(Delivery& delivery) const;
  void numberNewKeys(const Delivery& delivery) const;
  void translateNumbers(Delivery& delivery) const;

  std::size_t width_;
  Storing storing_;
  ThreadPool& pool_;
  std::vector<Shard> shards_;
  std::uint64_t size_ = 0;
  std::uint64_t expected_ = 0;
  /// A key's home is its number in its shard, times the count of shards, plus that shard. These
  /// lead from numbers to homes and back.
  Pages homes_;
  Pages numbers_;
};

}  // namespace lunsen
