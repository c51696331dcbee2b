#pragma once

#include <benchmark/benchmark.h>

#include "lunsen/tests/support/scratch.h"

namespace lunsen::tests {

/// One whole process.
struct Timed {
  double seconds = 0;
  double megabytes = 0;
  std::string output;
  /// It was stopped at its time limit, so both figures are lower bounds.
  bool wasCut = false;

  /// Throws if the output has no such marker.
  std::uint64_t numberAfter(const std::string& marker) const;
};

constexpr int anHour = 3600;

/// Throws if the command fails, unless it does so with the status `tolerated`.
Timed timed(const Scratch& folder, const std::string& command, int mostSeconds = anHour,
            int tolerated = 0);

bool isOnPath(const Scratch& folder, const std::string& program);

/// Makes a benchmark report the time that its body sets, from one run.
void once(benchmark::internal::Benchmark* benchmark);
void report(benchmark::State& state, double seconds, const std::string& label);

}  // namespace lunsen::tests
