#pragma once

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/system/intervals.h"

namespace lunsen::gcl {

/// Bounds on all the values that each variable ever holds, under any schedule. They keep slots
/// small, and show which operations cannot fault.
Table<VariableId, Interval> rangesOf(const Program& program, Budget& budget);

}  // namespace lunsen::gcl
