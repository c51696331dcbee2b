#pragma once

#include "lunsen/compiler/lunsen/check/program.h"

// A quantifier or a loop takes its values in order. These tell where that cannot matter.

namespace lunsen::symmetry {

/// False only if it never does. Otherwise the order may decide between a result and a fault.
bool mayFault(const checked::Expr& expr, const Types& types);

/// Whether each round touches only what belongs to its own value, or what no round changes.
bool hasIndependentRounds(const checked::For& loop, const checked::Program& program);

}  // namespace lunsen::symmetry
