#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// A thread can do the private beginning of an atomic block before the block's step. A `Way` in
/// front keeps it from that.
enum class BlockEntry { Plain, BehindWay };

/// The translation of Fredlund, Jonsson and Parrow, with every variable a register. The first
/// registers are the program's own variables, in order. Throws `InputError` past a limit of size.
tccs::Program lower(const checked::Program& source, Budget& budget,
                    BlockEntry entry = BlockEntry::Plain);

}  // namespace lunsen
