#include "lunsen/runtime/cluster/shared_search.h"

#include <array>

#include "lunsen/runtime/space/owner.h"
#include "lunsen/runtime/space/search.h"
#include "lunsen/runtime/support/hash.h"

namespace lunsen {
namespace {

constexpr std::size_t wordsInRound = 1 << 16;
constexpr std::size_t statesInBatch = 512;

/// All ranks expand these, so few are enough: many states tend to wait for the same lesson.
constexpr std::size_t puzzlesInRound = 32;

Word mixedWith(Word checksum, std::span<const Word> words) {
  const std::array both{checksum, hashWords(words.data(), words.size())};
  return hashWords(both.data(), both.size());
}

}  // namespace

SharedSearch::SharedSearch(StateSpace& space, Cluster& cluster, Budget& budget,
                           bool countsTransitions)
    : space_(space),
      cluster_(cluster),
      budget_(budget),
      countsTransitions_(countsTransitions),
      initial_(space.initial()),
      state_(initial_),
      table_(initial_),
      successors_(state_.size()) {
  if (!space.canHoldLearning()) {
    throw std::logic_error("the states of this space mean nothing to another process");
  }
  if (ownerOf(state_) == cluster.rank()) {
    table_.insert(state_);
  }
  levelEnds_.push_back(table_.size());
  space_.allowLearning(false);
}

std::size_t SharedSearch::ownerOf(StateView state) const {
  return lunsen::ownerOf(state.data(), state.size(), cluster_.size());
}

bool SharedSearch::advance(Inspector inspect) {
  if (isDone_) {
    return false;
  }
  try {
    playRound(inspect);
  } catch (const LimitReached& limit) {
    cluster_.leave(limit.what());
    throw;
  }
  return true;
}

void SharedSearch::playRound(Inspector inspect) {
  budget_.beginPhase("searching");
  if (isLevelDone_) {
    levelEnds_.push_back(table_.size());
  }
  successors_.clear();
  Parcel puzzles;
  const State end = static_cast<State>(
      std::min<std::uint64_t>(levelEnds_.back(), std::uint64_t{next_} + wordsInRound));
  while (next_ < end && successors_.words().size() < wordsInRound &&
         puzzles.size() < puzzlesInRound * state_.size()) {
    table_.read(next_++, state_.data());
    if (!tryExpand(state_, inspect)) {
      llvm::append_range(puzzles, state_);
    }
  }
  learnFrom(puzzles);
  for (std::size_t start = 0; start < puzzles.size(); start += state_.size()) {
    if (!tryExpand({&puzzles[start], state_.size()}, inspect)) {
      throw std::logic_error("a state was learnt and is still not known");
    }
  }
  deliver();
  takeStock();
}

bool SharedSearch::tryExpand(StateView state, Inspector inspect) {
  const std::uint32_t first = successors_.size();
  try {
    const Condition condition = space_.expand(state, successors_);
    if (inspect) {
      inspect(state, condition);
    }
  } catch (const Unlearnt&) {
    successors_.keepFrom(first, [](std::size_t) { return false; });
    return false;
  }
  if (countsTransitions_) {
    const std::array bounds{first, successors_.size()};
    ownTransitions_ += successors_.size() - first - repeats_.among(successors_, bounds).size();
  }
  budget_.spend(1 + successors_.size() - first);
  return true;
}

/// Every rank expands the puzzles of all, in one order, so they give new parts the same numbers.
void SharedSearch::learnFrom(const Parcel& puzzles) {
  const std::vector<Parcel> all = cluster_.gather(puzzles);
  Successors lesson(state_.size());
  space_.allowLearning(true);
  for (const Parcel& parcel : all) {
    for (std::size_t start = 0; start < parcel.size(); start += state_.size()) {
      lesson.clear();
      space_.expand({&parcel[start], state_.size()}, lesson);
      checksum_ = mixedWith(checksum_, lesson.words());
    }
  }
  space_.allowLearning(false);
}

void SharedSearch::deliver() {
  std::vector<Parcel> parcels(cluster_.size());
  for (std::size_t index = 0; index < successors_.size(); ++index) {
    Parcel& parcel = parcels[ownerOf(successors_.target(index))];
    for (const Word word : successors_.target(index)) {
      parcel.push_back(word);
    }
  }
  for (const Parcel& parcel : cluster_.exchange(std::move(parcels))) {
    for (std::span<const Word> states = parcel; !states.empty();) {
      const std::size_t taken = std::min(states.size(), statesInBatch * state_.size());
      table_.insert(states.first(taken));
      states = states.subspan(taken);
    }
    budget_.spend(parcel.size());
  }
}

void SharedSearch::takeStock() {
  enum Item { States, Transitions, LeftInLevel, LeftInAll, Checksum };
  budget_.spend(statesInBatch);
  const std::vector<Parcel> stocks =
      cluster_.gather({table_.size(), ownTransitions_, levelEnds_.back() - next_,
                       table_.size() - next_, checksum_});
  const auto sumOf = [&](Item item) {
    std::uint64_t sum = 0;
    for (const Parcel& stock : stocks) {
      sum += stock[item];
    }
    return sum;
  };
  if (llvm::any_of(stocks, [&](const Parcel& stock) { return stock[Checksum] != checksum_; })) {
    throw std::logic_error("the ranks have numbered their states differently");
  }
  size_ = {sumOf(States), sumOf(Transitions)};
  isLevelDone_ = sumOf(LeftInLevel) == 0;
  isDone_ = sumOf(LeftInAll) == 0;
  budget_.admitStates(size_.states);
}

PackedState SharedSearch::firstOffer(const PackedState& offered) {
  std::vector<Parcel> offers = cluster_.gather(offered);
  const auto first = llvm::find_if(offers, [](const Parcel& offer) { return !offer.empty(); });
  return first == offers.end() ? PackedState() : std::move(*first);
}

/// No parents are stored: each rank searches its part of each level again.
std::optional<std::vector<Step>> SharedSearch::runToAny(const PackedState& offered) {
  PackedState target = firstOffer(offered);
  if (target.empty()) {
    return std::nullopt;
  }
  std::vector<Step> run(levelEnds_.size() - 1);
  for (std::size_t level = run.size(); level-- > 0;) {
    PackedState source = firstOffer(predecessorOf(target, level));
    if (source.empty()) {
      throw std::logic_error("a state was found that has no predecessor");
    }
    run[level] = stepBetween(space_, source, target);
    target = std::move(source);
  }
  return run;
}

PackedState SharedSearch::predecessorOf(StateView target, std::size_t level) {
  for (State source = level == 0 ? 0 : levelEnds_[level - 1]; source < levelEnds_[level];
       ++source) {
    table_.read(source, state_.data());
    successors_.clear();
    space_.expand(state_, successors_);
    for (std::size_t index = 0; index < successors_.size(); ++index) {
      if (std::ranges::equal(successors_.target(index), target)) {
        return state_;
      }
    }
  }
  return {};
}

}  // namespace lunsen
