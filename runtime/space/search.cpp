#include "lunsen/runtime/space/search.h"

#include <algorithm>
#include <array>

namespace lunsen {

Step stepBetween(StateSpace& space, StateView source, StateView target) {
  for (Step& step : space.steps(source)) {
    if (std::ranges::equal(step.target, target)) {
      return std::move(step);
    }
  }
  throw std::logic_error("a transition was found that has no cause");
}

Search::Search(StateSpace& space, Budget& budget, std::unique_ptr<Workers> workers)
    : space_(space),
      budget_(budget),
      workers_(std::move(workers)),
      initial_(space.initial()),
      table_(initial_),
      batch_(initial_.size()) {
  if (workers_->owns(initial_)) {
    table_.insert(initial_);
  }
  levelEnds_.push_back(table_.size());
}

bool Search::advance() {
  batch_.beginAt(batch_.end());
  if (!unpacked_.empty()) {
    unpacked_ = decltype(unpacked_)();
  }
  try {
    budget_.beginPhase("searching");
    budget_.admitStates(statesOnAllRanks_);
    if (isDone_) {
      return false;
    }
    expandBatch();
  } catch (const LimitReached& limit) {
    workers_->giveUp(limit.what());
    throw;
  }
  return true;
}

void Search::expandBatch() {
  if (isLevelDone_) {
    levelEnds_.push_back(table_.size());
  }
  workers_->expand(batch_, levelEnds_.back(), table_, space_);
  targets_ = workers_->store(batch_.successors().words(), table_);

  std::array<std::uint64_t, 3> counts{table_.size(), levelEnds_.back() - batchEnd(),
                                      table_.size() - batchEnd()};
  workers_->sum(counts);
  const auto [states, leftInLevel, leftInAll] = counts;
  statesOnAllRanks_ = states;
  isLevelDone_ = leftInLevel == 0;
  isDone_ = leftInAll == 0;
  budget_.spend(batch_.size() + batch_.successors().size());
}

StateView Search::operator[](State state) const {
  if (state >= batchBegin() && state < batchEnd()) {
    return batch_[state];
  }
  PackedState& words = unpacked_[state];
  if (words.empty()) {
    words = table_[state];
  }
  return words;
}

std::vector<Step> Search::runTo(State state) {
  return runAcross(std::ranges::upper_bound(levelEnds_, state) - levelEnds_.begin(), table_[state]);
}

std::optional<std::vector<Step>> Search::runToAny(std::optional<State> offer) {
  PackedState target = workers_->firstOffer(offer ? table_[*offer] : PackedState());
  if (target.empty()) {
    return std::nullopt;
  }
  return runAcross(levelEnds_.size() - 1, std::move(target));
}

/// No parents are stored: the levels are searched again, from the last to the first.
std::vector<Step> Search::runAcross(std::size_t levels, PackedState target) {
  std::vector<Step> run(levels);
  for (std::size_t level = levels; level-- > 0;) {
    PackedState source = workers_->firstOffer(predecessor(target, level));
    if (source.empty()) {
      throw std::logic_error("a state was found that has no predecessor");
    }
    run[level] = stepBetween(space_, source, target);
    target = std::move(source);
  }
  return run;
}

/// Empty if this rank has none.
PackedState Search::predecessor(StateView target, std::size_t level) {
  PackedState words(table_.width());
  Successors successors(table_.width());
  for (State source = level == 0 ? 0 : levelEnds_[level - 1]; source < levelEnds_[level];
       ++source) {
    table_.read(source, words.data());
    successors.clear();
    space_.expand(words, successors);
    for (std::size_t index = 0; index < successors.size(); ++index) {
      if (std::ranges::equal(successors.target(index), target)) {
        return words;
      }
    }
  }
  return {};
}

}  // namespace lunsen
