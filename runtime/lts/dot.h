#pragma once

#include <iosfwd>

#include "lunsen/runtime/lts/lts.h"

namespace lunsen {

/// Writes the system for Graphviz. The initial state is filled, and silent steps are dashed.
void writeDot(std::ostream& output, const Lts& lts);

}  // namespace lunsen
