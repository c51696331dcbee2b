#include "lunsen/runtime/space/sweep.h"

#include <array>

#include "lunsen/runtime/space/shares.h"
#include "lunsen/runtime/space/visited.h"

namespace lunsen {
namespace {

constexpr std::size_t batchSize = 512;

/// With fewer states in hand, waking the threads would take longer than the work.
constexpr std::size_t worthThreads = 512;

/// States laid end to end, on a cache line of its own.
struct alignas(64) Mailbox {
  std::vector<Word> words;
  std::size_t used = 0;

  void makeRoom(std::size_t more) {
    if (used + more > words.size()) {
      words.resize(2 * (used + more));
    }
  }
  std::span<const Word> contents() const { return {words.data(), used}; }
};

}  // namespace

class alignas(64) Sweep::Shard {
public:
  Shard(const Sweep& sweep, std::unique_ptr<StateSpace> view, std::size_t number, std::size_t width)
      : sweep_(sweep),
        view_(std::move(view)),
        number_(number),
        visited_(Visited::ofWidth(width)),
        state_(width),
        successors_(width) {
    mail_.fill(std::vector<Mailbox>(sweep.crew_.size()));
  }

  void receive(std::span<const Word> states) {
    while (!states.empty()) {
      const std::size_t taken = std::min(states.size(), 2 * batchSize * state_.size());
      visited_->insert(states.first(taken));
      states = states.subspan(taken);
    }
  }

  /// Reads the mail of the round before, while the others may be writing that of this one.
  void playRound() {
    visited_->reserve(sweep_.expectedShare_);
    for (const auto& sender : sweep_.shards_) {
      receive(sender->mailOf(sweep_.round_ + 1)[number_].contents());
    }
    for (Mailbox& box : mailOf(sweep_.round_)) {
      box.used = 0;
    }
    work_ = 0;
    while (visited_->waitingCount() > 0 && work_ < sweep_.workInRound()) {
      expandBatch();
      distribute();
    }
  }

  /// States that are still to be expanded or delivered.
  std::size_t backlog() {
    std::size_t words = 0;
    for (const Mailbox& box : mailOf(sweep_.round_)) {
      words += box.used;
    }
    return visited_->waitingCount() + words / state_.size();
  }

  std::uint64_t stateCount() const { return visited_->size(); }
  std::uint64_t transitionCount() const { return transitions_; }
  std::uint64_t workInLastRound() const { return work_; }

private:
  std::vector<Mailbox>& mailOf(std::uint64_t round) { return mail_[round % 2]; }

  void expandBatch() {
    const SweepSettings& settings = sweep_.settings_;
    successors_.clear();
    while (successors_.size() < batchSize && visited_->takeWaiting(state_.data())) {
      const std::uint32_t first = successors_.size();

      const Condition condition = view_->expand(state_, successors_);
      if (settings.inspect) {
        settings.inspect(*view_, state_, condition);
      }
      if (settings.countsTransitions) {
        transitions_ += distinctFrom(first, successors_).size();
      }
      ++work_;
    }
    work_ += successors_.size();
  }

  void distribute() {
    std::vector<Mailbox>& boxes = mailOf(sweep_.round_);
    const std::span<const Word> states = successors_.words();
    if (boxes.size() == 1) {
      receive(states);
      return;
    }
    for (Mailbox& box : boxes) {
      box.makeRoom(states.size());
    }
    if (state_.size() == 1) {
      sortInto<1>(boxes, states);
    } else {
      sortInto<0>(boxes, states);
    }
    receive(boxes[number_].contents());
    boxes[number_].used = 0;
  }

  template <std::size_t KnownWidth>
  void sortInto(std::span<Mailbox> boxes, std::span<const Word> states) const {
    const std::size_t width = KnownWidth != 0 ? KnownWidth : state_.size();
    for (std::size_t start = 0; start < states.size(); start += width) {
      Mailbox& box = boxes[ownerOf(&states[start], width, boxes.size())];
      copyWords(&states[start], width, &box.words[box.used]);
      box.used += width;
    }
  }

  const Sweep& sweep_;
  std::unique_ptr<StateSpace> view_;
  std::size_t number_;
  std::unique_ptr<Visited> visited_;
  std::uint64_t transitions_ = 0;
  std::uint64_t work_ = 0;
  PackedState state_;
  Successors successors_;
  /// For even and odd rounds, by receiver.
  std::array<std::vector<Mailbox>, 2> mail_;
};

Sweep::Sweep(StateSpace& space, SweepSettings settings, Budget& budget)
    : settings_(std::move(settings)),
      budget_(budget),
      crew_(space.allowsThreads() ? settings_.threads : 1),
      shards_(crew_.size()) {
  const PackedState initial = space.initial();
  // What each thread allocates for itself shares no cache line with another's.
  crew_.run([&](unsigned member) {
    shards_[member] =
        std::make_unique<Shard>(*this, space.view(settings_.preserving), member, initial.size());
  });
  shards_[ownerOf(initial.data(), initial.size(), shards_.size())]->receive(initial);
}

Sweep::~Sweep() = default;

bool Sweep::advance() {
  budget_.beginPhase("searching");
  budget_.admitStates(stateCount());
  std::size_t backlog = 0;
  for (const auto& shard : shards_) {
    backlog += shard->backlog();
    budget_.spend(shard->workInLastRound());
  }
  ++round_;
  expectedShare_ = stateCount() / shards_.size() + std::min<std::uint64_t>(backlog, workInRound());
  if (backlog >= worthThreads) {
    crew_.run([&](unsigned member) { shards_[member]->playRound(); });
  } else {
    std::ranges::for_each(shards_, &Shard::playRound);
  }
  return backlog > 0;
}

/// Rounds start short, so that a low limit is not overshot by much.
std::uint64_t Sweep::workInRound() const {
  return std::min<std::uint64_t>(16 * round_ * round_, 1 << 16);
}

std::uint64_t Sweep::stateCount() const {
  std::uint64_t count = 0;
  for (const auto& shard : shards_) {
    count += shard->stateCount();
  }
  return count;
}

std::uint64_t Sweep::transitionCount() const {
  std::uint64_t count = 0;
  for (const auto& shard : shards_) {
    count += shard->transitionCount();
  }
  return count;
}

}  // namespace lunsen
