// Real-time machines in dense time, and the same with every constant 1,000 times as large.

#include <fmt/format.h>

#include "lunsen/tests/bench/process.h"

namespace lunsen::tests {
namespace {

void zones(benchmark::State& state, const std::string& sample, const std::string& options) {
  const Scratch folder;
  const Timed run = timed(folder, fmt::format("lunsen check --json '{}/samples/{}.crsm' {}",
                                              LUNSEN_SOURCE_DIR, sample, options));
  report(state, run.seconds,
         fmt::format("{} zones, {:.0f} MB", run.numberAfter("\"states\":"), run.megabytes));
}

BENCHMARK_CAPTURE(zones, fischer5, "fischer", "-D N=5")->Apply(once);
BENCHMARK_CAPTURE(zones, fischer6, "fischer", "-D N=6")->Apply(once);
BENCHMARK_CAPTURE(zones, fischer6Times1000, "fischer",
                  "-D N=6 -D WRITE=2000 -D WAIT=3000 -D USE=5000 --delta 10")
    ->Apply(once);
BENCHMARK_CAPTURE(zones, trains4, "trains", "-D N=4")->Apply(once);

}  // namespace
}  // namespace lunsen::tests
