#pragma once

namespace lunsen {

/// What a search keeps of each state.
enum class Storing {
  /// A number, by which it can be looked up. That gives edges and shortest runs.
  Numbers,
  /// Only that it has been seen, which is quicker and takes less memory.
  Presence,
};

}  // namespace lunsen
