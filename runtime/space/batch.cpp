#include "lunsen/runtime/space/batch.h"

namespace lunsen {

void Batch::beginAt(State first) {
  first_ = first;
  conditions_.clear();
  successors_.clear();
  bounds_.resize(1);
}

void Batch::expandNext(const StateTable& table, StateSpace& space) {
  const std::size_t start = size() * width_;
  if (start == words_.size()) {
    words_.resize(2 * start + width_);
  }
  table.read(end(), &words_[start]);
  conditions_.push_back(space.expand({&words_[start], width_}, successors_));
  bounds_.push_back(successors_.size());
}

void Batch::expandAll(State first, State end, const StateTable& table, StateSpace& space) {
  beginAt(first);
  while (size() < end - first) {
    expandNext(table, space);
  }
}

}  // namespace lunsen
