#include "lunsen/runtime/equivalence/blocks.h"

#include <algorithm>
#include <bit>
#include <numeric>

namespace lunsen {

Blocks::Blocks(Partition start)
    : states_(start.classOf.size()),
      position_(start.classOf.size()),
      blockOf_(std::move(start.classOf)),
      ranges_(start.classCount),
      cost_(start.classCount) {
  for (const Block block : blockOf_) {
    ++ranges_[block].end;
  }
  std::uint32_t begin = 0;
  for (Block block = 0; block < ranges_.size(); ++block) {
    const std::uint32_t size = ranges_[block].end;
    ranges_[block] = {begin, size > 1 ? begin : begin + size, begin};
    begin += size;
    if (size > 1) {
      enqueue(block);
    }
  }
  for (State state = 0; state < blockOf_.size(); ++state) {
    place(state, ranges_[blockOf(state)].end++);
  }
}

void Blocks::markDirty(State state) {
  Range& range = ranges_[blockOf(state)];
  const bool cannotSplit = range.end - range.begin == 1;
  if (cannotSplit || isDirty(state)) {
    return;
  }
  if (range.firstDirty == range.end) {
    enqueue(blockOf(state));
  }
  --range.firstDirty;
  place(states_[range.firstDirty], position_[state]);
  place(state, range.firstDirty);
}

std::optional<Blocks::Block> Blocks::takeDirtyBlock() {
  for (std::deque<Block>& queue : dirtyBlocks_) {
    if (!queue.empty()) {
      const Block block = queue.front();
      queue.pop_front();
      return block;
    }
  }
  return std::nullopt;
}

void Blocks::noteCost(Block block, std::size_t work) {
  cost_[block] = static_cast<std::uint8_t>(
      std::min<std::size_t>(std::bit_width(work) / 3, dirtyBlocks_.size() - 1));
}

void Blocks::enqueue(Block block) {
  dirtyBlocks_[cost_[block]].push_back(block);
}

std::span<const State> Blocks::dirtyStates(Block block) const {
  return {states_.data() + ranges_[block].firstDirty, states_.data() + ranges_[block].end};
}

std::span<const State> Blocks::split(Block block, std::span<const State> dirty,
                                     std::span<const std::uint32_t> groupOf, std::uint32_t groups) {
  const Range whole = ranges_[block];
  groupEnds_.assign(groups, 0);
  groupEnds_[0] = whole.firstDirty - whole.begin;
  for (const State state : dirty) {
    ++groupEnds_[groupOf[state]];
  }
  const auto largest = std::max_element(groupEnds_.begin(), groupEnds_.end()) - groupEnds_.begin();

  // A counting sort: each entry starts at its group's beginning, and is advanced to its end.
  std::exclusive_scan(groupEnds_.begin(), groupEnds_.end(), groupEnds_.begin(), whole.begin);
  groupEnds_[0] = whole.firstDirty;
  for (const State state : dirty) {
    place(state, groupEnds_[groupOf[state]]++);
  }

  moved_.clear();
  for (std::uint32_t group = 0; group < groups; ++group) {
    const std::uint32_t begin = group == 0 ? whole.begin : groupEnds_[group - 1];
    const Range part{begin, groupEnds_[group], groupEnds_[group]};
    if (group == largest) {
      ranges_[block] = part;
    } else if (part.begin < part.end) {
      addBlock(part);
    }
  }
  return moved_;
}

Partition Blocks::toPartition() && {
  return {std::move(blockOf_), static_cast<std::uint32_t>(ranges_.size())};
}

void Blocks::place(State state, std::uint32_t position) {
  states_[position] = state;
  position_[state] = position;
}

void Blocks::addBlock(Range range) {
  for (std::uint32_t position = range.begin; position < range.end; ++position) {
    blockOf_[states_[position]] = static_cast<Block>(ranges_.size());
    moved_.push_back(states_[position]);
  }
  ranges_.push_back(range);
  cost_.push_back(0);
}

}  // namespace lunsen
