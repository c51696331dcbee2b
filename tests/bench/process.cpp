#include "lunsen/tests/bench/process.h"

#include <chrono>

#include <fmt/format.h>

namespace lunsen::tests {

std::uint64_t Timed::numberAfter(const std::string& marker) const {
  const std::size_t found = output.find(marker);
  if (found == std::string::npos) {
    throw std::runtime_error(fmt::format("no '{}' in: {}", marker, output));
  }
  return static_cast<std::uint64_t>(std::stod(output.substr(found + marker.size())));
}

Timed timed(const Scratch& folder, const std::string& command, int mostSeconds, int tolerated) {
  constexpr int timedOut = 124;
  const auto start = std::chrono::steady_clock::now();
  const Outcome outcome =
      folder.shell(fmt::format("env time -q -f %M -o peak timeout {} {}", mostSeconds, command));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (outcome.status != 0 && outcome.status != timedOut && outcome.status != tolerated) {
    throw std::runtime_error(fmt::format("{} failed: {}{}", command, outcome.err, outcome.out));
  }
  const double kilobytes = std::stod(readFile(folder.path("peak")));
  return {elapsed.count(), kilobytes / 1024, outcome.out, outcome.status == timedOut};
}

bool isOnPath(const Scratch& folder, const std::string& program) {
  return folder.shell("command -v " + program).status == 0;
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

void report(benchmark::State& state, double seconds, const std::string& label) {
  for ([[maybe_unused]] const auto iteration : state) {
    state.SetIterationTime(seconds);
  }
  state.SetLabel(label);
}

}  // namespace lunsen::tests
