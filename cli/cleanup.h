#pragma once

#include <functional>
#include <list>

namespace lunsen::cli {

/// Removes something that must not outlive the process, such as a draft or a child. It does so at
/// the end of its scope, or when the watchdog ends the process first.
class Cleanup {
public:
  using Action = std::function<void()>;

  /// `action` may be called on another thread.
  explicit Cleanup(Action action);
  Cleanup(const Cleanup&) = delete;
  Cleanup& operator=(const Cleanup&) = delete;
  ~Cleanup();

  /// For a process that is about to end: a thread that then makes or leaves a cleanup never
  /// returns.
  static void runAll();

private:
  std::list<Action>::iterator action_;
};

}  // namespace lunsen::cli
