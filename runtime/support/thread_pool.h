#pragma once

#include <barrier>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace lunsen {

/// Threads that do one job at a time together. The caller is worker 0.
class ThreadPool {
public:
  using Job = std::function<void(unsigned worker)>;

  /// Has fewer workers if the system will not start that many threads.
  explicit ThreadPool(unsigned wanted);
  ~ThreadPool();

  unsigned size() const { return static_cast<unsigned>(threads_.size()) + 1; }

  /// Returns when every worker has finished. Throws what any of them threw.
  void run(const Job& job);

private:
  void serve(unsigned worker);
  void work(unsigned worker);

  std::barrier<> barrier_;
  /// Null tells the workers to leave.
  const Job* job_ = nullptr;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace lunsen
