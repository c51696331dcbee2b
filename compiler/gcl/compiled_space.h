#pragma once

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/runtime/system/system_space.h"

namespace lunsen::gcl {

/// The graph of `ProgramSpace`, run as a transition system, so it has views and reductions. Null if
/// `compileToSystem` gives nothing. `program` and `budget` must outlive the space.
std::unique_ptr<StateSpace> makeCompiledSpace(const Program& program, ts::UseOfNativeCode native,
                                              Budget& budget);

}  // namespace lunsen::gcl
