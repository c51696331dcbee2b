#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace lunsen {

/// UTF-8 with LF line ends and no byte-order mark, from UTF-8 or UTF-16. A byte that is not UTF-8
/// is read as Windows-1252.
std::string decodeText(std::string_view bytes);

inline bool startsCharacter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}

std::uint32_t characterCount(std::string_view text);

}  // namespace lunsen
