#pragma once

#include "lunsen/compiler/lunsen/check/scope.h"

namespace lunsen::checked {

/// Checks the arguments, completes the site, and adds that to the context. Nothing after an error.
std::optional<Call> checkCall(Scope& scope, const ast::Call& syntax, CallSite site);

std::size_t parameterCountOf(const ProcedureEntry& entry, const Program& program);

}  // namespace lunsen::checked
