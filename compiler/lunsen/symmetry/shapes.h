#pragma once

#include <optional>

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/types/types.h"

namespace lunsen::symmetry {

/// Booleans all have the shape `Plain`, and values of the type `thread` the shape `Threads`.
enum class ShapeId : std::uint32_t { Plain, Threads };

/// Finer than types: two places have one shape only if values can flow between them. So the numbers
/// of threads are kept apart from tickets, even where both are `0..N-1`.
///
/// A shape is built like its type. That of an array has two parts, its index and its element.
class Shapes {
public:
  Shapes(const Types& types, std::optional<TypeId> threadType);

  ShapeId fresh(TypeId type);
  void unify(ShapeId one, ShapeId other);

  /// The same for all that have been unified.
  ShapeId root(ShapeId shape) const;
  ShapeId part(ShapeId whole, std::size_t index) const { return nodes_[root(whole)].parts[index]; }
  ShapeId index(ShapeId array) const { return part(array, 0); }
  ShapeId element(ShapeId collection) const { return nodes_[root(collection)].parts.back(); }

  /// Indices too. Each is given as its root.
  void forEachScalar(ShapeId shape, llvm::function_ref<void(ShapeId)> visit) const;
  void forEachScalar(ShapeId shape, TypeId type,
                     llvm::function_ref<void(ShapeId, TypeId)> visit) const;

private:
  struct Node {
    mutable ShapeId parent{};
    std::vector<ShapeId> parts;
  };

  std::vector<TypeId> partsOf(TypeId type) const;

  const Types& types_;
  std::optional<TypeId> threadType_;
  Table<ShapeId, Node> nodes_;
};

}  // namespace lunsen::symmetry
