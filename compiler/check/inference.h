#pragma once

#include "lunsen/compiler/check/scope.h"

namespace lunsen::checked {

struct TypeHints {
  /// The expressions are compared by `<` or its kin.
  bool needsOrder = false;
  /// A numeral is a number even where some enumeration has it.
  bool prefersNumbers = false;
};

/// The type against which expressions are to be checked where nothing around them gives one, as on
/// the two sides of `=`. A variable among them decides. Constants alone take any type that has them
/// all, and it is an error if the choice could change the result.
TypeId commonType(Scope& scope, const std::vector<const ast::Expr*>& exprs, TypeHints hints = {});

/// The position, from 0, that a projection names, if the tuple has that many parts.
std::optional<std::size_t> projectedPart(const ast::Expr& projection, std::size_t parts);

}  // namespace lunsen::checked
