#include "lunsen/compiler/lunsen/symmetry/shapes.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {

Shapes::Shapes(const Types& types, std::optional<TypeId> threadType)
    : types_(types), threadType_(threadType) {
  nodes_.add({ShapeId::Plain});
  nodes_.add({ShapeId::Threads});
}

std::vector<TypeId> Shapes::partsOf(TypeId type) const {
  const Type& own = types_[type];
  if (own.isArray()) {
    return {own.index, own.element};
  }
  return own.isSet() || own.isQueue() ? std::vector{own.element} : own.parts;
}

ShapeId Shapes::fresh(TypeId type) {
  if (type == TypeId::Boolean || type == TypeId::Unit || type == threadType_) {
    return type == threadType_ ? ShapeId::Threads : ShapeId::Plain;
  }
  std::vector<ShapeId> parts;
  for (const TypeId part : partsOf(type)) {
    parts.push_back(fresh(part));
  }
  return nodes_.add({idAt<ShapeId>(nodes_.size()), std::move(parts)});
}

ShapeId Shapes::root(ShapeId shape) const {
  for (; nodes_[shape].parent != shape; shape = nodes_[shape].parent) {
    nodes_[shape].parent = nodes_[nodes_[shape].parent].parent;
  }
  return shape;
}

void Shapes::unify(ShapeId one, ShapeId other) {
  const ShapeId kept = std::min(root(one), root(other));
  const ShapeId joined = std::max(root(one), root(other));
  if (kept == joined) {
    return;
  }
  nodes_[joined].parent = kept;
  for (const auto [left, right] : llvm::zip(nodes_[kept].parts, nodes_[joined].parts)) {
    unify(left, right);
  }
}

void Shapes::forEachScalar(ShapeId shape, llvm::function_ref<void(ShapeId)> visit) const {
  const std::vector<ShapeId>& parts = nodes_[root(shape)].parts;
  if (parts.empty()) {
    visit(root(shape));
  }
  for (const ShapeId part : parts) {
    forEachScalar(part, visit);
  }
}

void Shapes::forEachScalar(ShapeId shape, TypeId type,
                           llvm::function_ref<void(ShapeId, TypeId)> visit) const {
  if (types_[type].isScalar()) {
    visit(root(shape), type);
  }
  const std::vector<TypeId> partTypes = partsOf(type);
  for (const auto [part, partType] : llvm::zip(nodes_[root(shape)].parts, partTypes)) {
    forEachScalar(part, partType, visit);
  }
}

}  // namespace lunsen::symmetry
