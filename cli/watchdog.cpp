#include "lunsen/cli/watchdog.h"

#include <climits>
#include <csignal>
#include <system_error>
#include <utility>

#include <poll.h>
#include <unistd.h>

#include "lunsen/cli/cleanup.h"

namespace lunsen::cli {
namespace {

using namespace std::chrono_literals;

// The manual promises a second, and a quarter of the memory. The rest of each is the margin for
// noticing and for ending.
constexpr auto timeToStop = 600ms;
constexpr double memoryToStop = 1.125;

std::atomic<bool> wasInterrupted = false;
std::atomic<bool> wasTerminated = false;

/// 0 while every block is admitted.
std::atomic<std::uint64_t> limitOnBlocks = 0;

struct BlockRefused : LimitReached, std::bad_alloc {
  using LimitReached::LimitReached;
};

void noteSignal(int signal) {
  wasInterrupted = true;
  if (signal != SIGINT) {
    wasTerminated = true;
  }
}

void takeOverSignals() {
  std::signal(SIGINT, noteSignal);
  std::signal(SIGTERM, noteSignal);
  // Under nohup it stays ignored.
  if (std::signal(SIGHUP, noteSignal) == SIG_IGN) {
    std::signal(SIGHUP, SIG_IGN);
  }
}

/// Too short for the work to take `headroom` more bytes unseen.
std::chrono::duration<double> pauseWith(double headroom) {
  constexpr double mostBytesASecond = 2e10;
  return std::clamp<std::chrono::duration<double>>(1s * headroom / mostBytesASecond, 500us, 25ms);
}

/// Past the streams, which the work may be using. Gives up on a reader that does not read.
void writeDirectly(int descriptor, std::string_view text) {
  constexpr int patienceInMilliseconds = 50;
  pollfd ready{.fd = descriptor, .events = POLLOUT};
  while (!text.empty() && poll(&ready, 1, patienceInMilliseconds) > 0) {
    const ssize_t written =
        write(descriptor, text.data(), std::min<std::size_t>(text.size(), PIPE_BUF));
    if (written <= 0) {
      return;
    }
    text.remove_prefix(written);
  }
}

}  // namespace

Watchdog::Watchdog() {
  if (termios modes{}; tcgetattr(STDIN_FILENO, &modes) == 0) {
    terminal_ = modes;
  }
  limits_.interrupted = &wasInterrupted;
  try {
    thread_ = std::jthread([this](const std::stop_token& stop) { patrol(stop); });
  } catch (const std::system_error&) {
    // With no thread to answer them, the signals had better end the process as usual.
    return;
  }
  takeOverSignals();
}

std::atomic<bool>& Watchdog::interrupted() {
  return wasInterrupted;
}

void Watchdog::enforce(const Limits& limits) {
  const std::lock_guard guard(lock_);
  limits_ = limits;
  limitOnBlocks = refusesBlocks_ ? limits.bytes.value_or(0) : 0;
  start_ = Clock::now();
  hasNewLimits_ = true;
  wakeUp_.notify_one();
}

void Watchdog::admit(std::size_t bytes) {
  constexpr std::size_t large = 1 << 20;
  const std::uint64_t limit = bytes >= large ? limitOnBlocks.load() : 0;
  if (limit == 0) {
    return;
  }
  if (const auto passed = limitPassed({.bytes = limit}, 0, residentBytes() + bytes)) {
    throw BlockRefused(*passed);
  }
}

void Watchdog::setFarewell(Farewell farewell) {
  const std::lock_guard guard(lock_);
  farewell_ = std::move(farewell);
}

void Watchdog::patrol(const std::stop_token& stop) {
  std::unique_lock guard(lock_);
  Clock::time_point lastWithinLimits = Clock::now();
  while (!stop.stop_requested()) {
    const std::uint64_t bytes = residentBytes();
    const double headroom = memoryToStop * static_cast<double>(limits_.bytes.value_or(UINT64_MAX)) -
                            static_cast<double>(bytes);
    const std::optional<std::string> reason = reasonToStop(bytes);
    if (!reason) {
      lastWithinLimits = Clock::now();
    } else if (headroom < 0 || Clock::now() - lastWithinLimits > timeToStop) {
      endProcess(*reason);
    }
    wakeUp_.wait_for(guard, stop, pauseWith(headroom),
                     [&] { return std::exchange(hasNewLimits_, false); });
  }
}

std::optional<std::string> Watchdog::reasonToStop(std::uint64_t bytes) const {
  const std::chrono::duration<double> elapsed = Clock::now() - start_;
  return wasTerminated ? "interrupted" : limitPassed(limits_, elapsed.count(), bytes);
}

void Watchdog::endProcess(const std::string& reason) const {
  const LastWords words = farewell_ ? farewell_(reason) : LastWords();
  restoreTerminal();
  writeDirectly(STDERR_FILENO, words.err);
  writeDirectly(STDOUT_FILENO, words.out);
  Cleanup::runAll();
  _exit(static_cast<int>(words.exit));
}

/// A line editor may have switched the echo off.
void Watchdog::restoreTerminal() const {
  const bool isInForeground = tcgetpgrp(STDIN_FILENO) == getpgrp();
  if (terminal_ && isInForeground) {
    tcsetattr(STDIN_FILENO, TCSANOW, &*terminal_);
  }
}

}  // namespace lunsen::cli
