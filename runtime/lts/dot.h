#pragma once

#include <iosfwd>

#include "lunsen/runtime/lts/lts.h"

namespace lunsen {

/// Makes it `printable`, for a quoted string in which Graphviz would read backslash escapes and
/// HTML entities.
std::string escapedForDot(std::string_view name);

/// Writes the system for Graphviz. The initial state is filled, and silent steps are dashed.
void writeDot(std::ostream& output, const Lts& lts);

}  // namespace lunsen
