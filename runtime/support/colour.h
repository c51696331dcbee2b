#pragma once

#include <string>
#include <string_view>

namespace lunsen {

/// The values are the codes that terminals take.
enum class Colour { Bold = 1, Red = 31, Green = 32, Yellow = 33, Magenta = 35, Cyan = 36 };

/// Colours the text for one stream, or leaves it alone.
struct Painter {
  bool usesColour = false;

  std::string operator()(Colour colour, std::string_view text) const;
};

}  // namespace lunsen
