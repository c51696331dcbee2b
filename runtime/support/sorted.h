#pragma once

#include <algorithm>

namespace lunsen {

/// Turns a vector into a set: ascending, with no repeats.
template <class Vector>
void sortUnique(Vector& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <class Vector, class Item>
bool sortedContains(const Vector& items, const Item& item) {
  return std::binary_search(items.begin(), items.end(), item);
}

}  // namespace lunsen
