#include "lunsen/runtime/support/budget.h"

#include <fstream>

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {

namespace {

/// Slower to ask for than the peak, but it falls again when an earlier job's memory is freed.
std::uint64_t residentBytes() {
  std::uint64_t total = 0;
  std::uint64_t resident = 0;
  const bool known = static_cast<bool>(std::ifstream("/proc/self/statm") >> total >> resident);
  return known ? resident * sysconf(_SC_PAGESIZE) : peakMemoryBytes();
}

}  // namespace

Budget::Budget(Limits limits)
    : limits_(std::move(limits)), start_(std::chrono::steady_clock::now()) {}

void Budget::admitStates(std::uint64_t states) {
  states_ = states;
  if (!wouldAdmit(states)) {
    giveUp(fmt::format("reached the limit of {}", counted(*limits_.states, "state")));
  }
}

void Budget::giveUp(const std::string& reason) const {
  throw LimitReached(suspicion_.empty() ? reason : fmt::format("{} ({})", reason, suspicion_));
}

void Budget::check() {
  unchecked_ = 0;
  if (limits_.interrupted != nullptr && *limits_.interrupted) {
    giveUp("interrupted");
  }
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_;
  if (limits_.seconds && elapsed.count() > *limits_.seconds) {
    giveUp(fmt::format("reached the time limit of {} s", *limits_.seconds));
  }
  if (limits_.bytes && peakMemoryBytes() > *limits_.bytes && residentBytes() > *limits_.bytes) {
    giveUp(fmt::format("reached the memory limit of {} MB", *limits_.bytes >> 20));
  }
  if (limits_.showProgress) {
    reportProgress(elapsed.count());
  }
}

void Budget::reportProgress(double seconds) {
  constexpr double interval = 0.25;
  if (seconds < 1 || seconds < reportedAt_ + interval) {
    return;
  }
  const auto added = static_cast<double>(states_ - std::min(states_, reportedStates_));
  const auto rate = static_cast<std::uint64_t>(added / (seconds - reportedAt_));
  limits_.showProgress({phase_, states_, rate, residentBytes(), seconds});
  reportedStates_ = states_;
  reportedAt_ = seconds;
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
