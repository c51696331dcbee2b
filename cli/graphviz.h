#pragma once

#include <functional>
#include <iosfwd>
#include <string>

namespace lunsen::cli {

/// Has Graphviz draw what `writeDot` writes, into the SVG file `path`. Throws `InputError`.
void drawSvg(const std::string& path, const std::function<void(std::ostream&)>& writeDot);

}  // namespace lunsen::cli
