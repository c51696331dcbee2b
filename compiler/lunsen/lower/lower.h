#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// The translation of Fredlund, Jonsson and Parrow, with every variable a register. The first
/// registers are the program's own variables, in order. Throws `InputError` past a limit of size.
tccs::Program lower(const checked::Program& source, Budget& budget);

}  // namespace lunsen
