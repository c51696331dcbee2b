#include "lunsen/compiler/lunsen/symmetry/anatomy.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {
namespace {

Part below(Part outer, const Name& step) {
  outer.name = outer.name.with(step);
  return outer;
}

Name numbered(std::size_t number) {
  return Name().with(static_cast<Integer>(number));
}

}  // namespace

Name Name::with(const Name& rest) const {
  Name longer = *this;
  llvm::append_range(longer.pieces, rest.pieces);
  return longer;
}

llvm::SmallVector<Point, 2> Name::points() const {
  llvm::SmallVector<Point, 2> all;
  for (const auto [number, isPoint] : pieces) {
    if (isPoint && !llvm::is_contained(all, number)) {
      all.push_back(static_cast<Point>(number));
    }
  }
  return all;
}

std::vector<Integer> Name::pattern(const Sorts& sorts) const {
  const llvm::SmallVector<Point, 2> own = points();
  std::vector<Integer> key;
  for (const auto [number, isPoint] : pieces) {
    key.push_back(isPoint ? 1 + (llvm::find(own, number) - own.begin()) : 0);
    key.push_back(isPoint ? sorts.entryOf(static_cast<Point>(number)).sort.first : number);
  }
  return key;
}

Anatomist::Anatomist(const Shapes& shapes, const Sorts& sorts, const tccs::Program& program)
    : shapes_(shapes), sorts_(sorts), types_(program.types()) {}

Name Anatomist::nameOf(ShapeId shape, TypeId type, std::span<const Wide> value,
                       SourceRange where) const {
  Name name;
  if (!sorts_.canMove(shape)) {
    for (const Wide leaf : value) {
      name.pieces.push_back({static_cast<Integer>(leaf)});
    }
  } else if (shapes_.root(shape) == ShapeId::Threads) {
    // The first constant of the type is `nobody`.
    if (value.front() > static_cast<Wide>(threads_.size())) {
      throw Obstacle{{shape}, where};
    }
    name = value.front() == 0
               ? numbered(0)
               : numbered(1).with(
                     threads_[idAt<tccs::ThreadId>(static_cast<std::size_t>(value.front()) - 1)]);
  } else if (types_[type].isScalar()) {
    const std::optional<Point> point = sorts_.pointOf(shape, value.front());
    name.pieces.push_back(
        {point ? *point : static_cast<Integer>(value.front()), point.has_value()});
  } else if (!types_[type].isTuple()) {
    throw Obstacle{{shape}, where};
  } else {
    for (const auto& part : llvm::enumerate(types_[type].parts)) {
      name = name.with(nameOf(shapes_.part(shape, part.index()), part.value(),
                              Calculator(types_).part(type, value, part.index()), where));
    }
  }
  return name;
}

Name Anatomist::nameAt(ShapeId shape, TypeId type, std::size_t rank, SourceRange where) const {
  const Calculator values(types_);
  return nameOf(shape, type, values.decode(type, values.codeAt(type, rank)), where);
}

Anatomist::Parts Anatomist::partsOf(ShapeId shape, TypeId type, tccs::Layout layout,
                                    SourceRange where) const {
  Walk walk{layout, where};
  addParts(shape, type, {}, walk);
  return std::move(walk.parts);
}

void Anatomist::addParts(ShapeId shape, TypeId id, const Part& outer, Walk& walk) const {
  const Type& type = types_[id];
  if (type.isScalar() || (walk.layout == tccs::Layout::Codes && !type.isArray())) {
    walk.parts.emplace_back();
    addDigits(shape, id, outer, walk);
  } else if (type.isSet()) {
    addBits(shapes_.element(shape), id, outer, walk);
  } else if (type.isTuple()) {
    for (const auto& part : llvm::enumerate(type.parts)) {
      addParts(shapes_.part(shape, part.index()), part.value(),
               below(outer, numbered(part.index())), walk);
    }
  } else if (type.isArray()) {
    for (std::size_t rank = 0; rank < types_.lengthOf(id); ++rank) {
      const Name index = nameAt(shapes_.index(shape), type.index, rank, walk.where);
      addParts(shapes_.element(shape), type.element, below(outer, index), walk);
    }
  } else {
    const std::size_t length = walk.parts.size();
    walk.parts.push_back({below(outer, numbered(0))});
    for (std::size_t rank = 0; rank < types_.lengthOf(id); ++rank) {
      Part item = below(outer, numbered(1 + rank));
      item.place = {length, rank};
      addParts(shapes_.element(shape), type.element, item, walk);
    }
  }
}

void Anatomist::addBits(ShapeId member, TypeId id, const Part& outer, Walk& walk) const {
  const TypeId element = types_[id].element;
  const bool isTakenApart = sorts_.canMove(member);
  for (std::size_t rank = 0; rank < types_.valueCount(element); ++rank) {
    const std::size_t bit = rank % Types::bitsInWord;
    if (bit == 0) {
      walk.parts.emplace_back();
    }
    if (isTakenApart) {
      walk.parts.back().push_back(
          {Word{1} << bit, 2, 0, outer.name.with(nameAt(member, element, rank, walk.where))});
    } else if (bit == 0) {
      walk.parts.back().push_back(below(outer, numbered(rank)));
    }
  }
}

/// Of one cell, which holds the code of the value.
void Anatomist::addDigits(ShapeId shape, TypeId id, const Part& outer, Walk& walk) const {
  const Type& type = types_[id];
  if (type.isScalar() || !sorts_.canMove(shape)) {
    walk.parts.back().push_back(outer);
    walk.parts.back().back().holds =
        sorts_.canMove(shape) ? std::optional(shapes_.root(shape)) : std::nullopt;
    return;
  }
  if (!type.isTuple()) {
    throw Obstacle{{shape}, walk.where};
  }
  Word weight = outer.weight;
  for (std::size_t index = type.parts.size(); index-- > 0;) {
    Part digit = below(outer, numbered(index));
    digit.weight = weight;
    digit.radix = types_.valueCount(type.parts[index]);
    digit.low = types_[type.parts[index]].low;
    addDigits(shapes_.part(shape, index), type.parts[index], digit, walk);
    weight *= digit.radix;
  }
}

}  // namespace lunsen::symmetry
