#pragma once

#include "lunsen/compiler/workbench/formulas.h"
#include "lunsen/runtime/ltl/formula.h"

namespace lunsen::workbench {

/// Writes out the named entries and the derived operators of an LTL formula. Errors go to
/// `diagnostics`.
ltl::Formula resolveLinear(const LinearSyntax& syntax, const Definitions& definitions,
                           Mentions& mentions, Diagnostics& diagnostics);

}  // namespace lunsen::workbench
