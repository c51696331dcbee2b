#pragma once

#include <span>
#include <string_view>
#include <vector>

namespace lunsen {

/// The places where `endfor` or `endatomic` is a name, because no block is open for it to close.
/// A grammar cannot tell: `p! endfor` has both readings.
std::vector<std::size_t> closersUsedAsNames(std::span<const std::string_view> words);

}  // namespace lunsen
