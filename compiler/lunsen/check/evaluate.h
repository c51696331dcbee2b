#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/types/values.h"

// Evaluates by the definitions. That serves for constants and for explaining a state, and it checks
// each run that the compiled code has found.

namespace lunsen::checked {

/// With no leaves, it stands for every index.
struct LabelIndex {
  TypeId type = TypeId::Unit;
  Leaves leaves;
};

/// A state of the program, all at one instant.
class Store {
public:
  virtual ~Store() = default;

  virtual Integer read(VariableId variable, std::size_t leaf) const = 0;
  virtual Integer threadsAt(LabelId label, const LabelIndex& index) const = 0;
};

/// Values for variables that are bound around an expression.
using Bindings = std::map<VariableId, Leaves>;

/// Nothing if the evaluation faults, or needs a store and has none.
std::optional<Leaves> evaluate(const Program& program, const Expr& expr,
                               const Store* store = nullptr, Bindings bindings = {});

/// For a program that runs. A value beyond 128 bits is our limit and not its fault, so that throws
/// `LimitReached`.
std::optional<Leaves> evaluateInRun(const Program& program, const Expr& expr, const Store& store,
                                    Bindings bindings = {});

/// The first value of its variable that makes a `forall` false, or an `exists` true.
std::optional<Leaves> decisiveValue(const Program& program, const Expr& quantified,
                                    const Store& store, Bindings bindings);

}  // namespace lunsen::checked
