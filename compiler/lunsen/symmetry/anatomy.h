#pragma once

#include "lunsen/compiler/lunsen/symmetry/sorts.h"
#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::symmetry {

/// Thrown where values cannot be permuted as they are stored. Those of the shapes then have to
/// stay.
struct Obstacle {
  std::vector<ShapeId> shapes;
  SourceRange where;
};

/// The name of a thread or of a cell, as a row of plain numbers and points. A permutation leads to
/// the one whose name has the permuted points.
struct Name {
  struct Piece {
    Integer number = 0;
    bool isPoint = false;
  };

  std::vector<Piece> pieces;

  Name with(Integer number) const { return with(Name{{{number}}}); }
  Name with(const Name& rest) const;

  /// Each once, in order.
  llvm::SmallVector<Point, 2> points() const;
  /// The same for two names just if some permutation turns one into the other.
  std::vector<Integer> pattern(const Sorts& sorts) const;
};

/// One integer of a value.
struct Part {
  /// As in `Cell`.
  Word weight = 1;
  Word radix = 0;
  Integer low = 0;
  Name name;
  /// Set if a permutation can change the integer itself.
  std::optional<ShapeId> holds;
  /// In a queue: the cell that has its length, and the place in it.
  std::optional<std::pair<std::size_t, std::size_t>> place;
};

/// Takes values apart, to say what a permutation does to each integer in them.
class Anatomist {
public:
  /// All must outlive this.
  Anatomist(const Shapes& shapes, const Sorts& sorts, const tccs::Program& program);

  const Name& nameOf(tccs::ThreadId thread) const { return threads_[thread]; }
  void nameNextThread(Name name) { threads_.add(std::move(name)); }

  /// Of a value that serves as an index.
  Name nameOf(ShapeId shape, TypeId type, std::span<const Wide> value, SourceRange where) const;

  /// By cell, in the order of `tccs::cellsOf`.
  using Parts = std::vector<std::vector<Part>>;
  Parts partsOf(ShapeId shape, TypeId type, tccs::Layout layout, SourceRange where) const;

private:
  struct Walk {
    tccs::Layout layout;
    SourceRange where;
    Parts parts;
  };

  Name nameAt(ShapeId shape, TypeId type, std::size_t rank, SourceRange where) const;
  void addParts(ShapeId shape, TypeId id, const Part& outer, Walk& walk) const;
  void addBits(ShapeId member, TypeId id, const Part& outer, Walk& walk) const;
  void addDigits(ShapeId shape, TypeId id, const Part& outer, Walk& walk) const;

  const Shapes& shapes_;
  const Sorts& sorts_;
  const Types& types_;
  Table<tccs::ThreadId, Name> threads_;
};

}  // namespace lunsen::symmetry
