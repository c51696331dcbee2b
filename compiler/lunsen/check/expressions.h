#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// An expression whose type is compatible with `expected`; after an error, one of invalid type.
Expr checkExpr(Scope& scope, const ast::Expr& syntax, TypeId expected);

/// A condition that may also speak of labels.
Expr checkProperty(Scope& scope, const ast::Expr& syntax);

/// A variable, or a part of one, that is to be stored in.
Expr checkTarget(Scope& scope, const ast::Expr& syntax);

/// The same, for a value of that type.
Expr checkTargetOfType(Scope& scope, const ast::Expr& syntax, TypeId type);

/// The first use of a label says what type its index has. Nothing if there are no `indices`.
std::optional<Expr> checkLabelIndex(Scope& scope, LabelId label, std::vector<ast::Expr> indices,
                                    SourceRange range);

/// Nothing after an error.
std::optional<PortUse> checkPortUse(Scope& scope, const ast::Expr& syntax);

}  // namespace lunsen::checked
