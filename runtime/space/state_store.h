#pragma once

#include "lunsen/runtime/space/batch.h"
#include "lunsen/runtime/space/key_store.h"
#include "lunsen/runtime/space/packing.h"
#include "lunsen/runtime/space/recent_keys.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// The states seen so far, as packed keys, and a queue of those that wait to be expanded. States
/// and keys are passed end to end.
class StateStore {
public:
  /// Starts empty. States cost the less, the more they are like `initial`.
  StateStore(const PackedState& initial, Storing storing, unsigned threads, Budget& budget);

  ThreadPool& pool() { return pool_; }
  const Packing& packing() const { return packing_; }
  std::uint64_t size() const { return keys_->size(); }

  /// Gives their numbers, if those are kept, until the next call.
  std::span<const State> insert(std::span<const Word> states);

  // The same in stages, of which several threads can do the first two.

  /// Widens the packing if it must. That is for one thread alone.
  void pack(std::span<const Word> states, std::vector<Word>& keys);
  /// For a delivery that has its keys.
  void address(Delivery& delivery, unsigned sender);
  void insert(std::span<Delivery> deliveries);

  /// Makes room in the keys for these states. Deliveries that were under way are void.
  void widen(std::span<const Word> states);
  /// Likewise voids them.
  void defragmentIfItPays();

  /// Of the queue, after its first `skipped`. They last until the store changes.
  KeyRange waiting(std::size_t skipped, std::size_t count) const;
  void dropWaiting(std::size_t count);

  /// These two need numbers. The source lasts as long as `key`.
  PackedState operator[](State state) const;
  KeyRange sourceOf(State state, std::vector<Word>& key) const;

private:
  void enqueue(std::span<const Word> keys);
  void repack(const Packing& old);
  std::unique_ptr<KeyStore> convertedKeys(const Packing& old);

  Storing storing_;
  Budget& budget_;
  ThreadPool pool_;
  Packing packing_;
  std::unique_ptr<KeyStore> keys_;
  /// By thread. They stay empty where numbers are kept, since every key then needs its answer.
  std::vector<RecentKeys> recent_;
  Delivery own_;

  Pages queue_;
  /// In words.
  std::size_t queueBegin_ = 0;
  std::size_t queueEnd_ = 0;
  std::uint64_t dropped_ = 0;
};

}  // namespace lunsen
