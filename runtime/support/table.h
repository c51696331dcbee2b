#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace lunsen {

/// An id is an `enum class X : std::uint32_t {}`, so that ids of two tables cannot be mixed up.
template <class Id>
constexpr std::uint32_t indexOf(Id id) {
  return static_cast<std::uint32_t>(id);
}

template <class Id>
constexpr Id idAt(std::size_t index) {
  return static_cast<Id>(index);
}

/// The first `count` ids, for a range-based `for`.
template <class Id>
struct IdRange {
  struct Iterator {
    std::size_t index;
    Id operator*() const { return idAt<Id>(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  std::size_t count;
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count}; }
};

/// A vector that is indexed by one kind of id.
template <class Id, class Item>
class Table {
public:
  Table() = default;
  explicit Table(std::size_t size, const Item& item = Item()) : items_(size, item) {}

  Id add(Item item) {
    items_.push_back(std::move(item));
    return idAt<Id>(items_.size() - 1);
  }

  /// Keeps only the first so many.
  void truncate(std::size_t size) { items_.resize(size); }

  decltype(auto) operator[](Id id) { return items_[indexOf(id)]; }
  decltype(auto) operator[](Id id) const { return items_[indexOf(id)]; }
  std::size_t size() const { return items_.size(); }
  bool empty() const { return items_.empty(); }
  IdRange<Id> ids() const { return {items_.size()}; }

  auto begin() { return items_.begin(); }
  auto end() { return items_.end(); }
  auto begin() const { return items_.begin(); }
  auto end() const { return items_.end(); }

private:
  std::vector<Item> items_;
};

/// Numbers values in order of first sight; equal values get the same id.
template <class Id, class Item, class Index = std::map<Item, Id>>
class Interner {
public:
  Id intern(const Item& item) {
    const auto [entry, isNew] = index_.try_emplace(item, idAt<Id>(items_.size()));
    if (isNew) {
      items_.add(item);
    }
    return entry->second;
  }

  /// The reference lasts until the next `intern`.
  const Item& operator[](Id id) const { return items_[id]; }
  bool contains(const Item& item) const { return index_.count(item) != 0; }
  std::optional<Id> find(const Item& item) const {
    const auto found = index_.find(item);
    return found == index_.end() ? std::nullopt : std::optional(found->second);
  }
  std::span<const Item> items() const { return {items_.begin(), items_.end()}; }
  std::size_t size() const { return items_.size(); }
  IdRange<Id> ids() const { return items_.ids(); }

private:
  Table<Id, Item> items_;
  Index index_;
};

}  // namespace lunsen
