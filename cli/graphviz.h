#pragma once

#include <string>

namespace lunsen::cli {

/// Has Graphviz draw a graph with this many edges. Throws `InputError` about the file
/// `destination`.
std::string drawSvg(const std::string& dot, std::size_t edges, const std::string& destination);

}  // namespace lunsen::cli
