#pragma once

#include <string>
#include <string_view>

namespace lunsen {

/// Any bytes as UTF-8 that a picture can show and XML can hold. A byte that is not UTF-8 is read as
/// Latin-1. A control character becomes an escape such as `\x01`, and so do U+FFFE and U+FFFF.
std::string printable(std::string_view bytes);

}  // namespace lunsen
