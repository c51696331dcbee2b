#pragma once

#include <llvm/ADT/SmallVector.h>

#include "lunsen/compiler/lunsen/check/program.h"

namespace lunsen::checked {

/// A value with its tuples flattened.
using Leaves = llvm::SmallVector<Wide, 2>;

/// A state of the program, all at one instant.
class Store {
public:
  virtual ~Store() = default;

  /// `element` counts from 0.
  virtual Integer read(VariableId variable, std::size_t element) const = 0;
  virtual Integer threadsAt(LabelId label) const = 0;
};

/// Nothing if the evaluation faults, or needs a store and has none.
std::optional<Leaves> evaluate(const Program& program, const Expr& expr,
                               const Store* store = nullptr);

/// For a program that runs. A value beyond 128 bits is our limit and not its fault, so that throws
/// `LimitReached`.
std::optional<Leaves> evaluateInRun(const Program& program, const Expr& expr, const Store& store);

/// The value of a finite type that has these leaves, if they are in range.
std::optional<Integer> valueOfType(const Types& types, TypeId type, const Leaves& leaves);

Leaves leavesOfValue(const Types& types, TypeId type, Integer value);

}  // namespace lunsen::checked
