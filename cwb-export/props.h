#pragma once

#include <iosfwd>

#include "lunsen/cwb-export/names.h"
#include "lunsen/runtime/logic/formula.h"

namespace lunsen::cwb {

/// One `prop` a line, with everything written out and bracketed, so that none of the Workbench's
/// traps applies. The formulas must hold no predicates.
void writeProps(std::ostream& output, std::span<const NamedFormula> formulas,
                const ActionNames& actions);

}  // namespace lunsen::cwb
