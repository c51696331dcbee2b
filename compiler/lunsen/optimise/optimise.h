#pragma once

#include <functional>

#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

using PassObserver = std::function<void(std::string_view pass, const tccs::Program& result)>;

/// All the passes of `-O1`.
tccs::Program optimise(tccs::Program program, Budget& budget, const PassObserver& afterPass = {});

/// Only the first of those passes, which take no step away and merge none.
tccs::Program optimiseData(tccs::Program program, Budget& budget);

}  // namespace lunsen
