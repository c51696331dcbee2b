#pragma once

#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/compiler/lunsen/check/program.h"

namespace lunsen::checked {

/// Visits the expression and all that is inside it.
void forEachExpr(const Expr& expr, llvm::function_ref<void(const Expr&)> visit);

/// Visits the command and all that is inside it, but not the procedures that it calls.
void forEachCommand(const Command& command, llvm::function_ref<void(const Command&)> visit);

/// The commands directly inside this one.
std::vector<const Command*> childrenOf(const Command& command);

/// The expressions that belong to the command itself, and not to one inside it.
std::vector<const Expr*> expressionsOf(const Command& command);

/// The predicates and then the invariants' conditions, which is the order of the propositions.
std::vector<const Expr*> propertiesOf(const Program& program);

}  // namespace lunsen::checked
