#pragma once

#include <atomic>
#include <exception>
#include <thread>
#include <vector>

#include <llvm/ADT/STLFunctionalExtras.h>

namespace lunsen {

/// Threads that do one job at a time together. The caller is worker 0.
class ThreadPool {
public:
  using Job = llvm::function_ref<void(unsigned worker)>;

  /// Has fewer workers if the system will not start that many threads.
  explicit ThreadPool(unsigned wanted);
  ~ThreadPool();

  unsigned size() const { return static_cast<unsigned>(threads_.size()) + 1; }

  /// Returns when every worker has finished. Throws what any of them threw.
  void run(Job job);
  /// The caller plays each worker's part, which is quicker for a short job.
  void runInTurn(Job job) const;

  /// Shares out the indices below `count`, in ascending order, to whoever is free.
  void forEach(std::size_t count, llvm::function_ref<void(unsigned worker, std::size_t index)> job);

private:
  void serve(unsigned worker);
  void work(unsigned worker);
  void announce(Job job);

  /// Empty tells the workers to leave.
  Job job_;
  std::atomic<unsigned> jobsAnnounced_ = 0;
  std::atomic<unsigned> partsDone_ = 0;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace lunsen
