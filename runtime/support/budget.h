#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>

namespace lunsen {

struct Limits {
  std::optional<std::uint64_t> states;
  std::optional<std::uint64_t> bytes;
  std::optional<double> seconds;
  const std::atomic<bool>* interrupted = nullptr;
};

/// The work was cut short, so it proves nothing. `what()` names the limit.
class LimitReached : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Every long computation reports to a budget, which throws `LimitReached` once it is used up.
class Budget {
public:
  explicit Budget(Limits limits = {});

  /// Cheap enough for inner loops: the clock and the memory are read only now and then.
  void spend(std::uint64_t work = 1) {
    unchecked_ += work;
    if (unchecked_ >= workBetweenChecks) {
      check();
    }
  }

  void admitStates(std::uint64_t states) const;

  bool limitsStates() const { return limits_.states.has_value(); }

  /// Adds a likely cause to the message of any limit that is reached from now on.
  void suspect(std::string cause) { suspicion_ = std::move(cause); }

  [[noreturn]] void giveUp(const std::string& reason) const;

private:
  static constexpr std::uint64_t workBetweenChecks = 1 << 14;

  void check();

  Limits limits_;
  std::chrono::steady_clock::time_point start_;
  std::uint64_t unchecked_ = 0;
  std::string suspicion_;
};

std::uint64_t peakMemoryBytes();
std::uint64_t physicalMemoryBytes();

}  // namespace lunsen
