#pragma once

#include "lunsen/compiler/lunsen/symmetry/flows.h"
#include "lunsen/runtime/symmetry/representatives.h"

namespace lunsen::symmetry {

/// The values that nothing in a program tells apart, apart from its properties.
class Sorts {
public:
  struct Entry {
    Spring spring;
    /// In ascending order, for the points of `sort`.
    std::vector<Integer> values;
    Sort sort;
  };

  /// Both must outlive this.
  Sorts(const Flows& flows, const Types& types);

  const std::vector<Entry>& all() const { return entries_; }
  std::optional<Point> pointOf(ShapeId scalar, Wide value) const;
  const Entry& entryOf(Point point) const;

  /// Whether a permutation can change a value of this shape.
  bool canMove(ShapeId shape) const;

  /// The points that the distinctions leave free to move.
  Group groupWithout(std::span<const Distinction> distinctions) const;

  /// For each spring that gave no sort, what stood in the way.
  const std::vector<std::string>& reasons() const { return reasons_; }

private:
  void addSortsOf(const Spring& first, std::span<const Spring> springs,
                  std::span<const Distinction* const> distinctions);

  const Flows& flows_;
  const Types& types_;
  std::vector<Entry> entries_;
  std::vector<std::string> reasons_;
};

/// "'k + 1' at p.lun:9".
std::string cited(SourceRange range);

}  // namespace lunsen::symmetry
