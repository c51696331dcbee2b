#pragma once

#include "lunsen/compiler/lunsen/symmetry/flows.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::symmetry {

/// A search may start from any state, so an initial value breaks no symmetry by itself. It does
/// once it is part of the code: for a local variable, or for one that the optimiser has made
/// private. This fixes those that can be read.
void fixInitialValues(const checked::Program& source, const tccs::Program& lowered,
                      const tccs::Program& optimised, Flows& flows, Budget& budget);

}  // namespace lunsen::symmetry
