#include "lunsen/runtime/space/reachability.h"

#include <array>
#include <utility>

#include "lunsen/runtime/space/owner.h"
#include "lunsen/runtime/space/recent_keys.h"
#include "lunsen/runtime/space/repeats.h"
#include "lunsen/runtime/space/visited.h"

namespace lunsen {
namespace {

constexpr std::size_t batchSize = 512;

/// With fewer states in hand, waking the threads would take longer than the work.
constexpr std::size_t worthThreads = 512;

/// Rounds start short, so that a low limit is not overshot by much.
constexpr std::uint64_t leastWorkInRound = 16;
constexpr std::uint64_t mostWorkInRound = 1 << 16;

/// Keys laid end to end, on a cache line of its own.
struct alignas(64) Mailbox {
  std::vector<Word> words;
  std::size_t used = 0;

  void makeRoom(std::size_t more) {
    if (used + more > words.size()) {
      words.resize((used + more) / 2 * 3 + 1);
    }
  }

  /// The keys last until more are added.
  std::span<const Word> take() { return {words.data(), std::exchange(used, 0)}; }
};

template <std::size_t KnownWidth>
void sortWithWidth(std::span<const Word> keys, std::size_t anyWidth, std::span<Mailbox> boxes) {
  const std::size_t width = KnownWidth != 0 ? KnownWidth : anyWidth;
  for (std::size_t start = 0; start < keys.size(); start += width) {
    Mailbox& box = boxes[ownerOf(&keys[start], width, boxes.size())];
    const std::size_t position = std::exchange(box.used, box.used + width);
    copyWords(&keys[start], width, &box.words[position]);
  }
}

/// Adds each key to the box of its owner.
void sortByOwner(std::span<const Word> keys, std::size_t width, std::span<Mailbox> boxes) {
  for (Mailbox& box : boxes) {
    box.makeRoom(keys.size());
  }
  if (width == 1) {
    sortWithWidth<1>(keys, width, boxes);
  } else if (width == 2) {
    sortWithWidth<2>(keys, width, boxes);
  } else {
    sortWithWidth<0>(keys, width, boxes);
  }
}

}  // namespace

/// One thread's share of the states, and its work on them.
class alignas(64) Reachability::Shard {
public:
  Shard(const Reachability& whole, std::unique_ptr<StateSpace> view, std::size_t number)
      : whole_(whole),
        packing_(whole.packing_),
        view_(std::move(view)),
        number_(number),
        visited_(std::make_unique<Visited>(packing_)),
        successors_(packing_.stateWidth()) {
    mail_.fill(std::vector<Mailbox>(whole.pool_.size()));
  }

  void playRound() {
    visited_->reserve(whole_.expectedShare_, packing_);
    readMail();
    work_ = 0;
    bool fits = dispatch();
    while (fits && waitingCount() > 0 && work_ < whole_.workInRound_) {
      expandBatch();
      fits = dispatch();
    }
  }

  /// Reads the mail of the round before, while the others may be writing that of this one.
  void readMail() {
    for (const auto& sender : whole_.shards_) {
      visited_->insert(sender->mailOf(whole_.round_ + 1)[number_].take());
    }
  }

  /// Between rounds, the states of a batch that waits for the packing to widen.
  std::span<const Word> misfits() const { return successors_.words(); }

  /// Between rounds, the states that are still to be expanded or delivered.
  std::size_t backlog() {
    std::size_t words = 0;
    for (const Mailbox& box : mailOf(whole_.round_ + 1)) {
      words += box.used;
    }
    return waitingCount() + successors_.size() + words / packing_.keyWidth();
  }

  Visited& visited() { return *visited_; }
  std::unique_ptr<Visited> startAfresh() {
    recent_ = RecentKeys(packing_.keyWidth());
    return std::exchange(visited_, std::make_unique<Visited>(packing_));
  }

  std::uint64_t transitionCount() const { return transitions_; }
  std::uint64_t workInLastRound() const { return work_; }

private:
  std::vector<Mailbox>& mailOf(std::uint64_t round) { return mail_[round % 2]; }

  std::size_t waitingCount() const {
    return visited_->waitingCount() + unexpanded_.size() / packing_.stateWidth();
  }

  /// False if no state is waiting.
  bool unpackMore() {
    if (visited_->waitingCount() == 0) {
      return false;
    }
    const std::vector<Word> keys = visited_->takeWaiting();
    sources_.resize(keys.size() / packing_.keyWidth() * packing_.stateWidth());
    packing_.unpack(keys, sources_.data());
    unexpanded_ = sources_;
    return true;
  }

  void expandBatch() {
    const auto& inspect = whole_.settings_.inspect;
    const std::size_t width = packing_.stateWidth();
    bounds_.assign(1, 0);
    while (successors_.size() < batchSize && (!unexpanded_.empty() || unpackMore())) {
      const StateView state = unexpanded_.first(width);
      unexpanded_ = unexpanded_.subspan(width);
      const Condition condition = view_->expand(state, successors_);
      if (inspect) {
        inspect(*view_, state, condition);
      }
      bounds_.push_back(successors_.size());
    }
    work_ += bounds_.size() - 1 + successors_.size();
  }

  /// Sends the successors to their owners. False if they do not fit the packing, and have to stay.
  bool dispatch() {
    if (!packing_.pack(successors_.words(), keys_)) {
      return false;
    }
    if (whole_.settings_.countsTransitions) {
      transitions_ += successors_.size() - repeats_.among(successors_, bounds_, keys_).size();
    }
    successors_.clear();
    recent_.filter(keys_);
    std::vector<Mailbox>& boxes = mailOf(whole_.round_);
    if (boxes.size() == 1) {
      visited_->insert(keys_);
    } else {
      sortByOwner(keys_, packing_.keyWidth(), boxes);
      visited_->insert(boxes[number_].take());
    }
    return true;
  }

  const Reachability& whole_;
  const Packing& packing_;
  std::unique_ptr<StateSpace> view_;
  std::size_t number_;
  std::unique_ptr<Visited> visited_;
  /// For even and odd rounds, by receiver.
  std::array<std::vector<Mailbox>, 2> mail_;

  /// States that have been taken from the queue, and the rest of them.
  std::vector<Word> sources_;
  std::span<const Word> unexpanded_;
  Successors successors_;
  /// Where the successors of each source begin and end.
  std::vector<std::uint32_t> bounds_;
  std::vector<Word> keys_;
  Repeats repeats_;
  RecentKeys recent_{packing_.keyWidth()};
  std::uint64_t transitions_ = 0;
  std::uint64_t work_ = 0;
};

Reachability::Reachability(StateSpace& space, ReachabilitySettings settings, Budget& budget)
    : settings_(std::move(settings)),
      budget_(budget),
      packing_(space.initial()),
      pool_(space.allowsThreads() ? settings_.threads : 1),
      shards_(pool_.size()) {
  // What each thread allocates for itself shares no cache line with another's.
  pool_.run([&](unsigned worker) {
    shards_[worker] = std::make_unique<Shard>(*this, space.view(settings_.preserving), worker);
  });
  const std::array<Word, 1> initialKey{0};
  shards_[ownerOf(initialKey.data(), 1, shards_.size())]->visited().insert(initialKey);
}

Reachability::~Reachability() = default;

bool Reachability::advance() {
  budget_.beginPhase("searching");
  budget_.admitStates(stateCount());
  std::size_t backlog = 0;
  for (const auto& shard : shards_) {
    backlog += shard->backlog();
    budget_.spend(shard->workInLastRound());
  }
  if (backlog == 0) {
    return false;
  }
  adaptPacking();
  workInRound_ = std::clamp(stateCount() / 2, leastWorkInRound, mostWorkInRound);
  expectedShare_ = (stateCount() + std::min<std::uint64_t>(backlog, workInRound_)) / shards_.size();
  if (backlog >= worthThreads) {
    pool_.run([&](unsigned worker) { shards_[worker]->playRound(); });
  } else {
    std::ranges::for_each(shards_, &Shard::playRound);
  }
  ++round_;
  return true;
}

void Reachability::adaptPacking() {
  const auto hasMisfits = [](const auto& shard) { return !shard->misfits().empty(); };
  if (std::ranges::none_of(shards_, hasMisfits) && !packing_.isFragmented(stateCount())) {
    return;
  }
  const Packing old = packing_;
  for (const auto& shard : shards_) {
    packing_.widen(shard->misfits());
  }
  if (packing_.keyWidth() != old.keyWidth() || packing_.isFragmented(stateCount())) {
    repack(old);
  }
}

/// Every key changes, and so may its owner.
void Reachability::repack(const Packing& old) {
  std::ranges::for_each(shards_, &Shard::readMail);
  const std::uint64_t states = stateCount();
  packing_.defragment(states);
  std::vector<std::unique_ptr<Visited>> stores;
  for (const auto& shard : shards_) {
    stores.push_back(shard->startAfresh());
    shard->visited().reserve(states / shards_.size(), packing_);
  }

  std::vector<Mailbox> boxes(shards_.size());
  const auto move = [&](std::span<const Word> keys, bool toBeExpanded) {
    sortByOwner(packing_.convert(keys, old), packing_.keyWidth(), boxes);
    for (std::size_t owner = 0; owner < boxes.size(); ++owner) {
      shards_[owner]->visited().insert(boxes[owner].take(), toBeExpanded);
    }
    budget_.spend(keys.size());
  };
  for (std::unique_ptr<Visited>& store : stores) {
    while (store->waitingCount() > 0) {
      move(store->takeWaiting(), true);
    }
    store->forEachBatch([&](std::span<const Word> keys) { move(keys, false); });
    store.reset();
  }
}

std::uint64_t Reachability::stateCount() const {
  std::uint64_t count = 0;
  for (const auto& shard : shards_) {
    count += shard->visited().size();
  }
  return count;
}

std::uint64_t Reachability::transitionCount() const {
  std::uint64_t count = 0;
  for (const auto& shard : shards_) {
    count += shard->transitionCount();
  }
  return count;
}

}  // namespace lunsen
