#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Agents by their numbers, from `first` to `last`. The variable is dead at all others of its
/// thread.
struct Lifetime {
  VarId variable{};
  std::uint32_t first = 0;
  std::uint32_t last = 0;
};

/// For each thread, in order of `first`. These are the live intervals of Poletto and Sarkar,
/// "Linear Scan Register Allocation".
Table<ThreadId, std::vector<Lifetime>> lifetimesIn(const Program& program);

}  // namespace lunsen::tccs
