#include "lunsen/runtime/support/thread_pool.h"

#include <chrono>
#include <system_error>
#include <utility>

namespace lunsen {
namespace {

/// Jobs follow each other more quickly than a thread can sleep and be woken, so it spins at first.
void awaitValue(const std::atomic<unsigned>& counter, unsigned wanted) {
  using Clock = std::chrono::steady_clock;
  const Clock::time_point bedtime = Clock::now() + std::chrono::microseconds(200);
  for (unsigned seen = counter; seen != wanted; seen = counter) {
    if (Clock::now() > bedtime) {
      counter.wait(seen);
    } else {
      std::this_thread::yield();
    }
  }
}

}  // namespace

ThreadPool::ThreadPool(unsigned wanted) {
  failures_.resize(wanted);
  threads_.reserve(wanted);
  try {
    for (unsigned worker = 1; worker < wanted; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::system_error&) {
    failures_.resize(size());
  }
}

ThreadPool::~ThreadPool() {
  announce({});
}

void ThreadPool::announce(Job job) {
  job_ = job;
  partsDone_ = 0;
  ++jobsAnnounced_;
  jobsAnnounced_.notify_all();
}

void ThreadPool::run(Job job) {
  announce(job);
  work(0);
  awaitValue(partsDone_, size());
  for (std::exception_ptr& failure : failures_) {
    if (failure) {
      std::rethrow_exception(std::exchange(failure, nullptr));
    }
  }
}

void ThreadPool::runInTurn(Job job) const {
  for (unsigned worker = 0; worker < size(); ++worker) {
    job(worker);
  }
}

void ThreadPool::forEach(std::size_t count,
                         llvm::function_ref<void(unsigned worker, std::size_t index)> job) {
  std::atomic<std::size_t> taken = 0;
  run([&](unsigned worker) {
    for (std::size_t index = taken++; index < count; index = taken++) {
      job(worker, index);
    }
  });
}

void ThreadPool::serve(unsigned worker) {
  for (unsigned number = 1;; ++number) {
    awaitValue(jobsAnnounced_, number);
    if (!job_) {
      return;
    }
    work(worker);
  }
}

void ThreadPool::work(unsigned worker) {
  try {
    job_(worker);
  } catch (...) {
    failures_[worker] = std::current_exception();
  }
  ++partsDone_;
  partsDone_.notify_all();
}

}  // namespace lunsen
