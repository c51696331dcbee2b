#pragma once

#include "lunsen/runtime/symmetry/symmetry.h"

namespace lunsen::symmetry {

/// What the cells hold in one state after another.
class Reading {
public:
  static constexpr Point noPoint = ~Point{0};

  struct Content {
    Integer value = 0;
    /// The point that the value refers to, and in which way.
    Point point = noPoint;
    std::uint32_t kind = 0;
  };

  explicit Reading(const Symmetry& symmetry)
      : symmetry_(symmetry), contents_(symmetry.cells.size()) {}

  void read(const Word* state);
  std::span<const Content> contents() const { return contents_; }

  /// `state` must still be the one that was read.
  void permute(const Permutation& permutation, Word* state) const;

private:
  bool isInUse(const Cell& cell, const Word* state) const;

  const Symmetry& symmetry_;
  std::vector<Content> contents_;
};

}  // namespace lunsen::symmetry
