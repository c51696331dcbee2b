#pragma once

#include "lunsen/runtime/symmetry/reading.h"

namespace lunsen::symmetry {

/// The points that may move, sort by sort.
using Group = std::vector<std::vector<Point>>;

/// Finds for each state one that stands for all its permutations, by sorting the points by what the
/// state says of each. Where cells tie points together, it refines those colours and breaks a tie
/// at a time, as in the first branch of McKay and Piperno, "Practical Graph Isomorphism, II".
///
/// The result is always a permutation of the state. It is the same for all of them, unless two
/// points look alike to refinement and yet are not, as in rings of two lengths.
class Representatives {
public:
  /// Both must outlive this.
  Representatives(const Symmetry& symmetry, const Group& group);

  /// Returns the permutation that it has applied, which lasts until the next call.
  const Permutation& replace(Word* state);

private:
  using Colour = std::uint64_t;

  /// A cell that ties several points together.
  struct Link {
    Colour seed;
    const Cell* cell;
    Point value;
  };

  void colourByContents();
  void markLinked();
  void refine();
  std::size_t sortByColour();
  std::optional<Point> firstLinkedTie() const;

  const Symmetry& symmetry_;
  const Group& group_;
  Reading reading_;
  std::vector<Colour> initialColours_;
  std::vector<Colour> colours_;
  std::vector<Colour> formerColours_;
  std::vector<std::uint8_t> isLinked_;
  std::vector<Link> links_;
  Group order_;
  Permutation permutation_;
};

}  // namespace lunsen::symmetry
