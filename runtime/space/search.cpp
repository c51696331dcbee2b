#include "lunsen/runtime/space/search.h"

#include <algorithm>

namespace lunsen {
namespace {

constexpr std::size_t batchSize = 256;

}  // namespace

Step stepBetween(StateSpace& space, StateView source, StateView target) {
  for (Step& step : space.steps(source)) {
    if (std::ranges::equal(step.target, target)) {
      return std::move(step);
    }
  }
  throw std::logic_error("a transition was found that has no cause");
}

Search::Search(StateSpace& space, Budget& budget)
    : space_(space), budget_(budget), table_(space.initial()), successors_(table_[0].size()) {}

bool Search::advance() {
  batchBegin_ = batchEnd();
  conditions_.clear();
  budget_.beginPhase("searching");
  budget_.admitStates(table_.size());
  if (batchBegin_ == table_.size()) {
    return false;
  }
  if (batchBegin_ == levelEnds_.back()) {
    levelEnds_.push_back(table_.size());
  }
  successors_.clear();
  edgeOffsets_.assign(1, 0);
  const std::size_t end = std::min<std::size_t>(levelEnds_.back(), batchBegin_ + batchSize);
  for (State state = batchBegin_; state < end && successors_.size() < batchSize; ++state) {
    conditions_.push_back(space_.expand(table_[state], successors_));
    edgeOffsets_.push_back(successors_.size());
  }
  table_.insert(successors_.words(), targets_);
  budget_.spend(conditions_.size() + successors_.size());
  return true;
}

std::vector<Step> Search::runTo(State state) {
  std::size_t level = std::ranges::upper_bound(levelEnds_, state) - levelEnds_.begin();
  std::vector<Step> run(level);
  while (level-- > 0) {
    const State source = predecessor(state, level);
    run[level] = stepBetween(space_, table_[source], table_[state]);
    state = source;
  }
  return run;
}

State Search::predecessor(State state, std::size_t level) {
  Successors successors(table_[state].size());
  for (State source = level == 0 ? 0 : levelEnds_[level - 1]; source < levelEnds_[level];
       ++source) {
    successors.clear();
    space_.expand(table_[source], successors);
    for (std::size_t index = 0; index < successors.size(); ++index) {
      if (std::ranges::equal(successors.target(index), table_[state])) {
        return source;
      }
    }
  }
  throw std::logic_error("a state was found that has no predecessor");
}

}  // namespace lunsen
