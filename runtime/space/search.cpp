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
    : space_(space), budget_(budget), table_(space.initial()), successors_(table_.width()) {
  table_.insert(space.initial());
}

bool Search::advance() {
  batchBegin_ = batchEnd();
  conditions_.clear();
  if (!unpacked_.empty()) {
    unpacked_ = decltype(unpacked_)();
  }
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
  const std::size_t width = table_.width();
  sources_.resize(std::max(sources_.size(), (end - batchBegin_) * width));
  for (State state = batchBegin_; state < end && successors_.size() < batchSize; ++state) {
    Word* const source = &sources_[(state - batchBegin_) * width];
    table_.read(state, source);
    conditions_.push_back(space_.expand({source, width}, successors_));
    edgeOffsets_.push_back(successors_.size());
  }
  targets_ = table_.insert(successors_.words());
  budget_.spend(conditions_.size() + successors_.size());
  return true;
}

StateView Search::operator[](State state) const {
  if (state >= batchBegin_ && state < batchEnd()) {
    return {&sources_[(state - batchBegin_) * table_.width()], table_.width()};
  }
  PackedState& words = unpacked_[state];
  if (words.empty()) {
    words = table_[state];
  }
  return words;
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
  const PackedState target = table_[state];
  PackedState words(table_.width());
  Successors successors(table_.width());
  for (State source = level == 0 ? 0 : levelEnds_[level - 1]; source < levelEnds_[level];
       ++source) {
    successors.clear();
    table_.read(source, words.data());
    space_.expand(words, successors);
    for (std::size_t index = 0; index < successors.size(); ++index) {
      if (std::ranges::equal(successors.target(index), target)) {
        return source;
      }
    }
  }
  throw std::logic_error("a state was found that has no predecessor");
}

}  // namespace lunsen
