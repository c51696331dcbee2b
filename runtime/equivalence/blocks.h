#pragma once

#include <array>
#include <deque>
#include <optional>
#include <span>
#include <vector>

#include "lunsen/runtime/equivalence/equivalence.h"

namespace lunsen {

/// A partition under refinement. A state is dirty while its signature may differ from that of the
/// clean states in its block. At first all are dirty.
class Blocks {
public:
  using Block = std::uint32_t;

  explicit Blocks(Partition start);

  Block blockOf(State state) const { return blockOf_[state]; }
  std::size_t sizeOf(Block block) const { return ranges_[block].end - ranges_[block].begin; }
  bool isDirty(State state) const { return position_[state] >= ranges_[blockOf(state)].firstDirty; }
  void markDirty(State state);

  /// A block with dirty states, if one is left. Those that cost least last time come first, so that
  /// many small splits do not each cause a costly visit.
  std::optional<Block> takeDirtyBlock();
  void noteCost(Block block, std::size_t work);
  std::span<const State> dirtyStates(Block block) const;

  /// Splits a block into its clean states, which are group 0, and the groups that `groupOf` gives
  /// to `dirty`. The largest part keeps the block's number, so that a state changes its number only
  /// when its block halves. Returns the states that did.
  std::span<const State> split(Block block, std::span<const State> dirty,
                               std::span<const std::uint32_t> groupOf, std::uint32_t groups);

  Partition toPartition() &&;

private:
  /// A run of `states_`, with the dirty ones last.
  struct Range {
    std::uint32_t begin;
    std::uint32_t firstDirty;
    std::uint32_t end;
  };

  void place(State state, std::uint32_t position);
  void addBlock(Range range);
  void enqueue(Block block);

  std::vector<State> states_;
  std::vector<std::uint32_t> position_;
  std::vector<Block> blockOf_;
  std::vector<Range> ranges_;
  /// By block, a rough logarithm of the work of its last visit.
  std::vector<std::uint8_t> cost_;
  /// By cost.
  std::array<std::deque<Block>, 12> dirtyBlocks_;
  std::vector<std::uint32_t> groupEnds_;
  std::vector<State> moved_;
};

}  // namespace lunsen
