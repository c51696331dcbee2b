#pragma once

#include "lunsen/tests/bench/process.h"

namespace lunsen::tests {

/// The `-m` and `-w` of Spin's verifier. Oversized ones would cost it seconds.
struct PanSettings {
  std::uint64_t depth = 0;
  std::uint64_t tableBits = 0;

  bool operator==(const PanSettings&) const = default;
};

struct SpinRun {
  Timed search;
  std::uint64_t states = 0;
  PanSettings settings;
  double compileSeconds = 0;
};

/// Spin's usual stack, and a table that is just large enough. A deep search overflows that stack
/// almost at once, so little is lost by trying it.
PanSettings shallowSettings(std::uint64_t states);

/// Verifies the folder's `model.pml`, first with `guess`, until a run shows that its own settings
/// were just large enough. `states` is about how many there are. Throws if Spin reports an error.
SpinRun timeSpin(const Scratch& folder, const std::string& flags, std::uint64_t states,
                 PanSettings guess);

}  // namespace lunsen::tests
