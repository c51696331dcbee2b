#include "lunsen/tests/bench/spin.h"

#include <algorithm>
#include <bit>

#include <fmt/format.h>

namespace lunsen::tests {
namespace {

constexpr std::uint64_t usualDepth = 10'000;
constexpr std::uint64_t spareDepth = 100;
constexpr int mostRuns = 8;

bool says(const Timed& run, const char* words) {
  return run.output.find(words) != std::string::npos;
}

}  // namespace

PanSettings shallowSettings(std::uint64_t states) {
  return {usualDepth, static_cast<std::uint64_t>(std::bit_width(states))};
}

SpinRun timeSpin(const Scratch& folder, const std::string& flags, std::uint64_t states,
                 PanSettings guess) {
  const Timed compile =
      timed(folder,
            fmt::format("sh -c 'spin -a model.pml && gcc -O2 -w -DSAFETY {} -o pan pan.c'", flags));
  for (int runs = 0; runs < mostRuns; ++runs) {
    // With -b it stops as soon as the stack is full.
    const Timed search =
        timed(folder, fmt::format("./pan -E -b -m{} -w{}", guess.depth, guess.tableBits));
    if (says(search, "depth too small")) {
      // A path is seldom longer than there are states.
      guess.depth = std::max(8 * guess.depth, states + usualDepth);
      continue;
    }
    if (search.wasCut || !says(search, "errors: 0") || says(search, "not completed")) {
      throw std::runtime_error("Spin did not finish: " + search.output);
    }
    const std::uint64_t stored = search.numberAfter("errors: 0");
    PanSettings tight = shallowSettings(stored);
    tight.depth = std::max(tight.depth, search.numberAfter("depth reached") + spareDepth);
    if (tight == guess) {
      return {search, stored, tight, compile.seconds};
    }
    guess = tight;
  }
  throw std::runtime_error("no tight settings were found for Spin");
}

}  // namespace lunsen::tests
