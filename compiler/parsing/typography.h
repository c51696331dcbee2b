#pragma once

#include <string>
#include <string_view>

namespace lunsen {

/// For a character that word processors and PDFs put in place of ASCII, what to type instead.
std::string typographicHint(std::string_view text);

/// In quotes; or by its code, if it may not show.
std::string describeText(std::string_view text);

}  // namespace lunsen
