#include "lunsen/runtime/support/budget.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

Budget::Budget(Limits limits) : limits_(limits), start_(std::chrono::steady_clock::now()) {}

void Budget::admitStates(std::uint64_t states) const {
  if (limits_.states && states > *limits_.states) {
    throw LimitReached(fmt::format("reached the limit of {}", counted(*limits_.states, "state")));
  }
}

void Budget::check() {
  unchecked_ = 0;
  if (limits_.interrupted != nullptr && *limits_.interrupted) {
    throw LimitReached("interrupted");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (limits_.seconds && elapsed.count() > *limits_.seconds) {
    throw LimitReached(fmt::format("reached the time limit of {} s", *limits_.seconds));
  }
  if (limits_.bytes && peakMemoryBytes() > *limits_.bytes) {
    throw LimitReached(fmt::format("reached the memory limit of {} MB", *limits_.bytes >> 20));
  }
}

std::uint64_t peakMemoryBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

std::uint64_t physicalMemoryBytes() {
  return static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) * sysconf(_SC_PAGESIZE);
}

}  // namespace lunsen
