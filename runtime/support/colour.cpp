#include "lunsen/runtime/support/colour.h"

#include <fmt/format.h>

namespace lunsen {

std::string Painter::operator()(Colour colour, std::string_view text) const {
  return usesColour ? fmt::format("\033[{}m{}\033[0m", static_cast<int>(colour), text)
                    : std::string(text);
}

}  // namespace lunsen
