#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

// Where nothing around an expression gives it a type, as on the two sides of `=`, these find the
// type to check it against. A variable decides. Constants alone, named or not, take any type that
// has them all, and it is an error if the choice could change the result.

/// Of the two sides of a comparison.
TypeId typeOfOperands(Scope& scope, const ast::Expr& comparison);

/// Of an expression that has nothing beside it, such as the operand of `size`. Numerals are
/// numbers. So the members of a set may come out with no finite type, and the set must then find
/// its own.
TypeId typeOfLone(Scope& scope, const ast::Expr& expr);

bool isSetValue(Scope& scope, const ast::Expr& expr);
bool isArrayValue(Scope& scope, const ast::Expr& expr);

/// Of what stands before `in`.
TypeId typeOfMember(Scope& scope, const ast::Expr& membership);

constexpr bool appliesToSets(Operator op) {
  return op == Operator::Add || op == Operator::Subtract || op == Operator::Multiply;
}

inline bool namesThread(const std::string& name) {
  return name == "self" || name == "nobody";
}

/// Of the tuple from which a projection takes a part, given the type that is expected of that part.
TypeId typeOfWhole(Scope& scope, const ast::Expr& projection, TypeId part);

/// Of the definition of a `const`, where a numeral is a number even if some enumeration has it.
/// Appends to `choices` the enumerations that each leaf could have had just as well.
TypeId typeOfDefinition(Scope& scope, const ast::Expr& definition, TypeChoices& choices);

/// The position, from 0, that a projection names, if the tuple has that many parts.
std::optional<std::size_t> projectedPart(const ast::Expr& projection, std::size_t parts);

}  // namespace lunsen::checked
