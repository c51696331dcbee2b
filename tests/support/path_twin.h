#pragma once

#include <set>
#include <string>
#include <vector>

#include "lunsen/tests/support/dice.h"

namespace lunsen::tests::twin {

/// Labelled vertices in a strict partial order: a history, or a graph of a path's language.
struct Poset {
  std::string types;
  std::set<std::pair<std::size_t, std::size_t>> order;

  bool precedes(std::size_t first, std::size_t second) const {
    return order.contains({first, second});
  }
  Poset restrictedTo(const std::string& kept) const;
  bool isTotal() const { return order.size() == types.size() * (types.size() - 1) / 2; }
  std::string asHistory() const;
  auto operator<=>(const Poset&) const = default;
};

/// Each pair is in order with a chance of `inTen` tenths, before the order is closed.
Poset randomPoset(Dice& dice, std::size_t size, unsigned inTen);

/// A pattern over a, b and c.
struct RandomPattern {
  /// A letter, or one of `; , * {`.
  char sign = 'a';
  std::vector<RandomPattern> parts;

  static RandomPattern make(Dice& dice, int depth, const std::string& operators);
  std::string text() const;
  /// Section 3.2 of Berzins and Kapur, by trying every graph and every way to lay it over the
  /// history.
  bool allows(const Poset& history) const;
};

}  // namespace lunsen::tests::twin
