#pragma once

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// A small cache of keys. Independent steps reach one state in either order, and a breadth-first
/// search takes the two close together, so this spares many probes of a large table, and much mail.
class RecentKeys {
public:
  /// At first it has seen only the key that is all zeros.
  explicit RecentKeys(std::size_t width);

  /// The keys lie end to end. Erases those that it remembers, and remembers the others.
  void filter(std::vector<Word>& keys);

private:
  template <class Width>
  void filter(std::vector<Word>& keys, Width width);

  std::size_t width_;
  std::size_t slotCount_;
  std::vector<Word> slots_;
};

}  // namespace lunsen
