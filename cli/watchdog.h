#pragma once

#include <condition_variable>
#include <mutex>
#include <thread>

#include <termios.h>

#include "lunsen/cli/run.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::cli {

/// What the process prints, and its status, if the watchdog ends it.
struct LastWords {
  std::string out;
  std::string err;
  Exit exit = Exit::Inconclusive;
};

/// Holds the whole process to its limits, whatever it is doing. Work that reports to a `Budget`
/// stops by itself. If it has not stopped soon after a limit or a signal, the watchdog says the
/// last words and ends the process from a thread of its own. So no phase can forget the limits.
class Watchdog {
public:
  /// Called on the watchdog's thread while the work goes on, so it may read only what stays fixed.
  using Farewell = std::function<LastWords(const std::string& reason)>;

  /// Takes over SIGINT, SIGTERM and SIGHUP, so a process has only one.
  Watchdog();

  /// Set by each of those signals. A prompt may clear it, which forgives a SIGINT.
  static std::atomic<bool>& interrupted();

  /// Starts the clock afresh.
  void enforce(const Limits& limits);

  /// Once this returns, the former farewell will not be said.
  void setFarewell(Farewell farewell);

  /// From now on `admit` refuses a block that would take the memory too far at one stroke. That
  /// stops some work early, but lets a script go on with its next command.
  void refuseLargeBlocks() { refusesBlocks_ = true; }

  /// For `operator new`. What it throws is a `LimitReached` as well as a `std::bad_alloc`.
  static void admit(std::size_t bytes);

private:
  using Clock = std::chrono::steady_clock;

  void patrol(const std::stop_token& stop);
  std::optional<std::string> reasonToStop(std::uint64_t bytes) const;
  [[noreturn]] void endProcess(const std::string& reason) const;
  void restoreTerminal() const;

  std::mutex lock_;
  std::condition_variable_any wakeUp_;
  Limits limits_;
  bool hasNewLimits_ = false;
  bool refusesBlocks_ = false;
  Clock::time_point start_ = Clock::now();
  Farewell farewell_;
  std::optional<termios> terminal_;
  std::jthread thread_;
};

}  // namespace lunsen::cli
