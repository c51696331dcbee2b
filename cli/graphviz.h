#pragma once

#include <string>

#include "lunsen/runtime/support/budget.h"

namespace lunsen::cli {

/// Has Graphviz draw a graph with this many edges. Throws `InputError` about the file
/// `destination`.
std::string drawSvg(const std::string& dot, std::size_t edges, const std::string& destination,
                    Budget& budget);

}  // namespace lunsen::cli
