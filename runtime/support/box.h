#pragma once

#include <memory>
#include <utility>

namespace lunsen {

/// An immutable value on the heap, so that a type can contain itself and still be copied.
template <class Item>
class Box {
public:
  Box(Item item) : item_(std::make_shared<const Item>(std::move(item))) {}

  const Item& operator*() const { return *item_; }
  const Item* operator->() const { return item_.get(); }

private:
  std::shared_ptr<const Item> item_;
};

}  // namespace lunsen
