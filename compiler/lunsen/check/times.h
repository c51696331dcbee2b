#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

// Times mix with whole numbers. Scaling the numbers leaves only integer arithmetic, which is exact.

/// A number or a time, as a time.
Expr asTime(Expr expr);

bool hasTime(const std::vector<Expr>& exprs);

/// Arithmetic or a comparison, with its operands brought to one scale and its type to match.
Expr alignTimes(const Scope& scope, Expr operation, SourceRange range);

Expr checkDecimal(const Scope& scope, const ast::Expr& syntax);

constexpr const char* hintToRoundTime = "'t / 1.0' is the number of whole units in the time t";

}  // namespace lunsen::checked
