#pragma once

#include <cstdint>
#include <vector>

namespace lunsen {

/// A list that is refilled for every state. Unlike `std::vector`, its `add` is a few inline stores.
template <class Item>
class Refillable {
public:
  Item& add() {
    if (size_ == capacity_) {
      grow();
    }
    return items_[size_++];
  }

  void clear() { size_ = 0; }
  std::uint32_t size() const { return size_; }
  const Item& operator[](std::uint32_t index) const { return items_[index]; }
  const Item* begin() const { return items_.data(); }
  const Item* end() const { return items_.data() + size_; }

private:
  [[gnu::noinline]] void grow() {
    capacity_ = 2 * capacity_ + 16;
    items_.resize(capacity_);
  }

  std::vector<Item> items_;
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = 0;
};

}  // namespace lunsen
