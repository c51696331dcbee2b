#pragma once

#include <functional>

#include "lunsen/compiler/lunsen/check/program.h"

/// A direct semantics of Lunsen. It shares the checked syntax tree with the compiler, and no more.
namespace lunsen::tests::direct {

/// A value with its tuples flattened.
using Datum = std::vector<Wide>;

/// Thrown where the language says that a thread faults.
struct Fault {};

/// All the values of a finite type, in order.
std::vector<Datum> valuesOf(const Types& types, TypeId type);

/// The position of a value in its type. Throws `Fault` if it is not there.
std::size_t positionIn(const Types& types, TypeId type, const Datum& value);

std::string show(const Types& types, TypeId type, const Datum& value);

struct Evaluator {
  const checked::Program& program;
  std::function<Datum(checked::VariableId, std::size_t element)> read;
  std::function<Wide(checked::LabelId)> count;

  Datum operator()(const checked::Expr& expr) const;
  bool holds(const checked::Expr& expr) const { return (*this)(expr).front() != 0; }
  Datum as(TypeId type, const checked::Expr& expr) const;
  std::size_t elementOf(const checked::Expr& variable) const;

private:
  Datum operate(const checked::Expr& expr) const;
};

}  // namespace lunsen::tests::direct
