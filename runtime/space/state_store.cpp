#include "lunsen/runtime/space/state_store.h"

namespace lunsen {

StateStore::StateStore(const PackedState& initial, Storing storing, unsigned threads,
                       Budget& budget)
    : storing_(storing),
      budget_(budget),
      pool_(threads),
      packing_(initial),
      keys_(std::make_unique<KeyStore>(packing_.keyWidth(), storing, pool_)) {
  // No numbered key is shorter than a word, so a state of one word may as well keep all its bits.
  if (storing == Storing::Numbers && initial.size() == 1) {
    packing_.widen(PackedState{~initial.front()});
  }
}

std::span<const State> StateStore::insert(std::span<const Word> states) {
  pack(states, own_.keys);
  address(own_, 0);
  insert({&own_, 1});
  return own_.numbers;
}

void StateStore::pack(std::span<const Word> states, std::vector<Word>& keys) {
  defragmentIfItPays();
  while (!packing_.pack(states, keys)) {
    widen(states);
  }
}

void StateStore::address(Delivery& delivery, unsigned sender) {
  if (!recent_.empty()) {
    recent_[sender].filter(delivery.keys);
  }
  keys_->address(delivery, sender);
}

void StateStore::insert(std::span<Delivery> deliveries) {
  keys_->insert(deliveries, packing_.keyBytes());
  for (const Delivery& delivery : deliveries) {
    enqueue(delivery.keys);
  }
  // A fresh filter takes the initial state for seen, so it must not come before that.
  if (storing_ == Storing::Presence && recent_.empty()) {
    recent_.assign(pool_.size(), RecentKeys(packing_.keyWidth()));
  }
}

// The packing

void StateStore::widen(std::span<const Word> states) {
  const Packing old = packing_;
  packing_.widen(states);
  recent_.clear();
  if (packing_.keyWidth() != old.keyWidth() || packing_.isFragmented(size())) {
    repack(old);
  }
}

void StateStore::defragmentIfItPays() {
  if (packing_.isFragmented(size())) {
    widen({});
  }
}

void StateStore::repack(const Packing& old) {
  constexpr std::size_t keysInBlock = 1024;
  packing_.defragment(size());
  keys_ = convertedKeys(old);

  Pages oldQueue;
  oldQueue.swap(queue_);
  std::span<const Word> rest(oldQueue.as<Word>() + queueBegin_, queueEnd_ - queueBegin_);
  queueBegin_ = queueEnd_ = 0;
  while (!rest.empty()) {
    const std::size_t taken = std::min(rest.size(), keysInBlock * old.keyWidth());
    enqueue(packing_.convert(rest.first(taken), old));
    rest = rest.subspan(taken);
  }
}

/// Every key changes, and so may its owner.
std::unique_ptr<KeyStore> StateStore::convertedKeys(const Packing& old) {
  auto converted = std::make_unique<KeyStore>(packing_.keyWidth(), storing_, pool_);
  converted->expect(size());
  std::vector<Delivery> deliveries(std::size_t{16} * pool_.size());
  std::size_t filled = 0;
  const auto flush = [&] {
    pool_.forEach(filled, [&](unsigned thread, std::size_t index) {
      deliveries[index].keys = packing_.convert(deliveries[index].keys, old);
      converted->address(deliveries[index], thread);
    });
    converted->insert({deliveries.data(), std::exchange(filled, 0)}, packing_.keyBytes());
  };
  keys_->forEachBatch([&](std::span<const Word> keys) {
    if (filled == deliveries.size()) {
      flush();
    }
    deliveries[filled++].keys.assign(keys.begin(), keys.end());
    budget_.spend(keys.size());
  });
  if (filled > 0) {
    flush();
  }
  return converted;
}

// The queue

void StateStore::enqueue(std::span<const Word> keys) {
  queue_.reserve((queueEnd_ + keys.size()) * sizeof(Word));
  std::ranges::copy(keys, queue_.as<Word>() + queueEnd_);
  queueEnd_ += keys.size();
}

KeyRange StateStore::waiting(std::size_t skipped, std::size_t count) const {
  const std::size_t width = packing_.keyWidth();
  return {static_cast<State>(dropped_ + skipped),
          {queue_.as<Word>() + queueBegin_ + skipped * width, count * width},
          &packing_};
}

/// The rest moves to the front in good time, since fresh memory is slow to touch.
void StateStore::dropWaiting(std::size_t count) {
  dropped_ += count;
  queueBegin_ += count * packing_.keyWidth();
  if (queueBegin_ > (queueEnd_ - queueBegin_) / 2) {
    Word* const words = queue_.as<Word>();
    std::copy(words + queueBegin_, words + queueEnd_, words);
    queueEnd_ -= std::exchange(queueBegin_, 0);
  }
}

// By number

PackedState StateStore::operator[](State state) const {
  std::vector<Word> key;
  PackedState words(packing_.stateWidth());
  packing_.unpack(sourceOf(state, key).keys, words.data());
  return words;
}

KeyRange StateStore::sourceOf(State state, std::vector<Word>& key) const {
  key.resize(packing_.keyWidth());
  keys_->read(state, key.data());
  return {state, key, &packing_};
}

}  // namespace lunsen
