#pragma once

#include <cstddef>
#include <type_traits>

namespace lunsen {

/// Calls `work` with a width in words. The usual ones are constants, so loops over them unroll.
template <class Work>
void withWidth(std::size_t width, const Work& work) {
  if (width == 1) {
    work(std::integral_constant<std::size_t, 1>());
  } else if (width == 2) {
    work(std::integral_constant<std::size_t, 2>());
  } else {
    work(width);
  }
}

}  // namespace lunsen
