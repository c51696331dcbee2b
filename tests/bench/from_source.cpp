#include <fmt/format.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/bench/process.h"

namespace lunsen::tests {
namespace {

/// Sixteen million valuations, of which a few thousand are reachable.
constexpr const char* wideAtomic = R"(program Wide;
    var x: 0..255; var y: 0..255; var z: 0..255;
    while true do atomic x := (x + 1) mod 256; y := (y + 3) mod 256; z := (x + y + z) mod 256 endatomic endwhile
    par while true do atomic await x = y; z := (z + 32) mod 256 endatomic endwhile
    endprog;)";

void fromSource(benchmark::State& state, const std::string& command, const std::string& source) {
  const Scratch folder;
  folder.write("model.lun", source);
  const Timed run = timed(folder, fmt::format("lunsen {} --json model.lun", command));
  report(state, run.seconds,
         fmt::format("{} states, {:.0f} MB", run.numberAfter("\"states\":"), run.megabytes));
}

BENCHMARK_CAPTURE(fromSource, minimiseScheduler100, "minimise", scheduler(100).lunsen)->Apply(once);
BENCHMARK_CAPTURE(fromSource, minimisePipeline12, "minimise", pipeline(12).lunsen)->Apply(once);
BENCHMARK_CAPTURE(fromSource, checkWideAtomic, "check", wideAtomic)->Apply(once);
BENCHMARK_CAPTURE(fromSource, checkPeterson, "check", readFile(projectFile("samples/peterson.lun")))
    ->Apply(once);

}  // namespace
}  // namespace lunsen::tests
