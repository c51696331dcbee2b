#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// An expression whose type is compatible with `expected`; after an error, one of invalid type.
Expr checkExpr(Scope& scope, const ast::Expr& syntax, TypeId expected);

/// A condition that may also speak of labels.
Expr checkProperty(Scope& scope, const ast::Expr& syntax);

/// A variable or an array element that is to be stored in.
Expr checkTarget(Scope& scope, const ast::Expr& syntax);

/// Nothing after an error.
std::optional<PortUse> checkPortUse(Scope& scope, const ast::Expr& syntax);

}  // namespace lunsen::checked
