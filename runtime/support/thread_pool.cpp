#include "lunsen/runtime/support/thread_pool.h"

#include <system_error>
#include <utility>

namespace lunsen {

ThreadPool::ThreadPool(unsigned wanted) : barrier_(wanted), failures_(wanted) {
  threads_.reserve(wanted);
  try {
    for (unsigned worker = 1; worker < wanted; ++worker) {
      threads_.emplace_back([this, worker] { serve(worker); });
    }
  } catch (const std::system_error&) {
    for (unsigned absent = size(); absent < wanted; ++absent) {
      barrier_.arrive_and_drop();
    }
  }
}

ThreadPool::~ThreadPool() {
  job_ = nullptr;
  barrier_.arrive_and_wait();
}

void ThreadPool::run(const Job& job) {
  job_ = &job;
  barrier_.arrive_and_wait();
  work(0);
  for (std::exception_ptr& failure : failures_) {
    if (failure) {
      std::rethrow_exception(std::exchange(failure, nullptr));
    }
  }
}

void ThreadPool::serve(unsigned worker) {
  barrier_.arrive_and_wait();
  while (job_ != nullptr) {
    work(worker);
    barrier_.arrive_and_wait();
  }
}

void ThreadPool::work(unsigned worker) {
  try {
    (*job_)(worker);
  } catch (...) {
    failures_[worker] = std::current_exception();
  }
  barrier_.arrive_and_wait();
}

}  // namespace lunsen
