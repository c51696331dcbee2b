#include <sstream>

#include <fmt/format.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/bench/process.h"
#include "lunsen/tests/support/mpirun.h"

namespace lunsen::tests {
namespace {

/// Each rank logs what it sent, and its peak memory.
void distributed(benchmark::State& state, const Twins& model) {
  const Scratch folder;
  folder.write("model.lun", model.lunsen);
  const auto ranks = static_cast<unsigned>(state.range(0));
  const Timed run = timed(
      folder, mpirun(ranks) + "lunsen check --distributed --no-reduce --json -v model.lun 2> log");
  std::uint64_t bytes = 0;
  std::uint64_t megabytes = 0;
  std::istringstream log(readFile(folder.path("log")));
  for (Timed line; std::getline(log, line.output);) {
    if (line.output.starts_with("lunsen: rank")) {
      bytes += line.numberAfter("sent");
      megabytes = std::max(megabytes, line.numberAfter("memory"));
    }
  }
  const std::uint64_t states = run.numberAfter("\"states\":");
  report(state, run.seconds,
         fmt::format("{} states, {} MB a rank, {:.1f} bytes sent a state", states, megabytes,
                     static_cast<double>(bytes) / static_cast<double>(states)));
}

void onOneTwoAndFour(benchmark::internal::Benchmark* benchmark) {
  once(benchmark->Arg(1)->Arg(2)->Arg(4));
}

BENCHMARK_CAPTURE(distributed, filter5, filterLock(5))->Apply(onOneTwoAndFour);
BENCHMARK_CAPTURE(distributed, philosophers12, philosophers(12))->Apply(onOneTwoAndFour);
BENCHMARK_CAPTURE(distributed, pipeline11, pipeline(11))->Apply(onOneTwoAndFour);

}  // namespace
}  // namespace lunsen::tests
