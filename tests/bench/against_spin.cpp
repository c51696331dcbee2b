#include <bit>
#include <chrono>

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include "lunsen/tests/bench/models.h"
#include "lunsen/tests/support/scratch.h"

namespace lunsen::tests {
namespace {

struct Timed {
  double seconds;
  std::string output;
};

Timed timed(const Scratch& folder, const std::string& command) {
  const auto start = std::chrono::steady_clock::now();
  const Outcome outcome = folder.shell(command);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (outcome.status != 0) {
    throw std::runtime_error(command + " failed: " + outcome.err + outcome.out);
  }
  return {elapsed.count(), outcome.out};
}

std::uint64_t numberAfter(const std::string& text, const std::string& marker) {
  const std::size_t found = text.find(marker);
  if (found == std::string::npos) {
    throw std::runtime_error("no '" + marker + "' in: " + text);
  }
  return static_cast<std::uint64_t>(std::stod(text.substr(found + marker.size())));
}

/// Spin's verifier, already compiled, with a stack and a table that a first run has shown to be
/// just large enough. Oversized ones would cost it seconds.
Timed timeSpin(const Scratch& folder) {
  timed(folder, "spin -a model.pml && gcc -O2 -w -DSAFETY -DNOREDUCE -o pan pan.c");
  const std::string trial = timed(folder, "./pan -m20000000 -w24").output;
  const std::uint64_t depth = numberAfter(trial, "depth reached");
  Timed run = timed(folder, fmt::format("./pan -m{} -w{}", depth + 100,
                                        std::bit_width(numberAfter(trial, "errors: 0"))));
  if (run.output.find("too small") != std::string::npos) {
    throw std::runtime_error("Spin's search was cut short");
  }
  return run;
}

/// The time is that of the whole `lunsen` process, from source text to verdict.
void check(benchmark::State& state, const Twins& model) {
  const Scratch folder;
  folder.write("model.lun", model.lunsen);
  folder.write("model.pml", model.promela);
  Timed ours;
  for ([[maybe_unused]] const auto iteration : state) {
    ours = timed(folder, "lunsen check --no-reduce --threads 1 --json model.lun");
    state.SetIterationTime(ours.seconds);
  }
  std::string label = fmt::format("{} states", numberAfter(ours.output, "\"states\":"));
  if (folder.shell("command -v spin").status != 0) {
    state.SetLabel(label + "; Spin is not on PATH");
    return;
  }
  const Timed spin = timeSpin(folder);
  state.SetLabel(fmt::format("{}; Spin: {} states, {:.2f} s; {:.1f} times as fast", label,
                             numberAfter(spin.output, "errors: 0"), spin.seconds,
                             spin.seconds / ours.seconds));
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(check, filter4, filterLock(4))->Apply(once);
BENCHMARK_CAPTURE(check, philosophers12, philosophers(12))->Apply(once);
BENCHMARK_CAPTURE(check, scheduler16, scheduler(16))->Apply(once);
BENCHMARK_CAPTURE(check, pipeline11, pipeline(11))->Apply(once);

}  // namespace
}  // namespace lunsen::tests
