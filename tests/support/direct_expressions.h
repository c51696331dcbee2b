#pragma once

#include <functional>

#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

/// Evaluates expressions as one thread of a world sees them.
struct Evaluator {
  const checked::Program& program;
  const World& world;
  Path path;
  /// Stands in for a look at the world, where reads are steps.
  std::function<Datum(const Place&)> read;
  std::function<Wide(checked::LabelId, const std::optional<Datum>& index)> count;
  /// By quantifiers and calls of functions.
  std::map<checked::VariableId, Datum> bound;

  Datum operator()(const checked::Expr& expr) const;
  bool holds(const checked::Expr& expr) const { return (*this)(expr).number != 0; }
  Datum as(TypeId type, const checked::Expr& expr) const;
  /// Reads the indices, but not the variable itself.
  Place locate(const checked::Expr& expr) const;
  /// The values of the variable, in order: those of the set if there is one.
  std::vector<Datum> domainOf(checked::VariableId variable, const checked::Expr* set) const;

private:
  bool isPlace(const checked::Expr& expr) const;
  std::size_t selectedBy(const checked::Expr& selection) const;
  std::vector<Datum> operandsOf(const checked::Expr& expr) const;
  Datum fetch(const checked::Expr& expr) const;
  Datum choose(const checked::Expr& conditional) const;
  Datum quantify(const checked::Expr& expr) const;
  Datum call(const checked::Expr& expr) const;
  Datum operate(const checked::Expr& expr) const;
};

}  // namespace lunsen::tests::direct
