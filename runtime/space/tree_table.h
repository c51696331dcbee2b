#pragma once

#include <memory>

#include "lunsen/runtime/space/key_table.h"

namespace lunsen {

/// Numbers keys like a `KeyTable`, but keeps a wide one as the numbers of its two halves, each in a
/// table of its own. Halves recur, so most keys then take one word. See Laarman, van de Pol and
/// Weber, "Parallel Recursive State Compression for Free".
class TreeTable {
public:
  explicit TreeTable(std::size_t width);

  /// The keys lie end to end. Their numbers last until the next call.
  std::span<const State> insert(std::span<const Word> keys);

  std::size_t width() const { return width_; }
  State size() const { return roots_.size(); }
  void read(State number, Word* words) const;

private:
  std::span<const State> insertPart(TreeTable& half, std::span<const Word> keys,
                                    std::size_t offset);

  std::size_t width_;
  /// Both null if keys are narrow enough to be kept whole.
  std::unique_ptr<TreeTable> left_;
  std::unique_ptr<TreeTable> right_;
  KeyTable roots_;
  std::vector<Word> parts_;
  std::vector<State> numbers_;
};

}  // namespace lunsen
