#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

// Each of these reports an error if it returns nothing, or an expression of invalid type.

NamedConstant constantValue(ConstantEntry& entry, const ast::Name& use);

std::optional<Integer> constantNumber(Scope& scope, const ast::Expr& syntax);

/// The value of each element of a variable, from its initialiser.
std::vector<Integer> initialValues(Scope& scope, const ast::Expr& initialiser, TypeId type);

/// Tuples of tuples can double in size with each definition.
bool fitsTupleLimit(Scope& scope, TypeId type, SourceRange range);

}  // namespace lunsen::checked
