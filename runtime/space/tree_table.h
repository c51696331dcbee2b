#pragma once

#include <memory>

#include "lunsen/runtime/space/state_table.h"

namespace lunsen {

/// A state table that keeps a wide state as the numbers of its two halves, each in a table of its
/// own. Halves recur, so most states then take one word.
class TreeTable {
public:
  explicit TreeTable(std::size_t width);

  /// The states lie end to end. Their numbers last until the next call.
  std::span<const State> insert(std::span<const Word> states);

  State size() const { return roots_.size(); }
  void read(State state, Word* words) const;

private:
  std::span<const State> insertPart(TreeTable& half, std::span<const Word> states,
                                    std::size_t offset);

  std::size_t width_;
  /// Both null if states are narrow enough to be kept whole.
  std::unique_ptr<TreeTable> left_;
  std::unique_ptr<TreeTable> right_;
  StateTable roots_;
  std::vector<Word> parts_;
  std::vector<State> numbers_;
};

}  // namespace lunsen
