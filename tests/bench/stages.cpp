#include <benchmark/benchmark.h>

#include "lunsen/compiler/driver/lunsen_model.h"
#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/tests/bench/models.h"

namespace lunsen::tests {
namespace {

Lts behaviourOf(const std::string& source) {
  Workspace workspace;
  const Compilation compilation =
      compileLunsen(workspace.sources.add("model.lun", source), {}, {}, workspace);
  return makeModel(compilation, workspace.budget)->toLts(workspace.budget);
}

void minimisePipeline10(benchmark::State& state, Equivalence equivalence) {
  const Lts lts = behaviourOf(pipeline(10).lunsen);
  Budget budget;
  for ([[maybe_unused]] const auto iteration : state) {
    state.SetLabel(counted(minimise(lts, equivalence, budget).stateCount(), "state"));
  }
}

/// Sixteen million valuations, of which a few thousand are reachable.
void exploreWideAtomic(benchmark::State& state) {
  const std::string source = R"(program Wide;
    var x: 0..255; var y: 0..255; var z: 0..255;
    while true do atomic x := (x + 1) mod 256; y := (y + 3) mod 256; z := (x + y + z) mod 256 endatomic endwhile
    par while true do atomic await x = y; z := (z + 32) mod 256 endatomic endwhile
    endprog;)";
  for ([[maybe_unused]] const auto iteration : state) {
    state.SetLabel(counted(behaviourOf(source).stateCount(), "state"));
  }
}

BENCHMARK_CAPTURE(minimisePipeline10, strong, Equivalence::Strong)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(minimisePipeline10, branching, Equivalence::Branching)
    ->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(minimisePipeline10, weak, Equivalence::Weak)->Unit(benchmark::kMillisecond);
BENCHMARK(exploreWideAtomic)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace lunsen::tests
