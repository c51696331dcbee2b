#pragma once

#include <llvm/ADT/DenseMap.h>

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/symmetry/shapes.h"
#include "lunsen/compiler/types/values.h"
#include "lunsen/runtime/space/state_space.h"
#include "lunsen/runtime/system/intervals.h"

namespace lunsen::symmetry {

/// Something in the text that tells some values of a scalar shape from the others.
struct Distinction {
  ShapeId shape{};
  /// Empty if it tells each from all the rest.
  std::vector<Interval> values;
  SourceRange where;
  /// Set if only that proposition does so.
  std::optional<Proposition> proposition;
};

/// Where all the values of a range come into a program alike: by `parfor`, by `choose`, or from the
/// observer.
struct Spring {
  ShapeId shape{};
  TypeId type{};
  SourceRange where;
  bool startsThreads = false;
};

/// Where the values of a program can flow, and what is done with them there.
struct Flows {
  struct PortShapes {
    ShapeId index{};
    ShapeId message{};
  };

  Shapes shapes;
  Table<checked::VariableId, ShapeId> variables;
  Table<checked::PortId, PortShapes> ports;
  /// For a label whose index some property asks for.
  std::map<checked::LabelId, std::pair<ShapeId, TypeId>> labelIndices;
  llvm::DenseMap<const checked::Expr*, ShapeId> expressions{0};
  std::vector<Distinction> distinctions;
  std::vector<Spring> springs;
};

/// It leaves out the initial values of variables.
Flows flowsOf(const checked::Program& program);

/// Adds to `flows` what it takes for no permutation to change this value. `cause` has the shape of
/// the whole, and no values.
void fixValue(const Distinction& cause, TypeId type, std::span<const Wide> value,
              const Types& types, Flows& flows);

}  // namespace lunsen::symmetry
