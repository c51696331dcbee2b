#include "lunsen/runtime/support/crew.h"

#include <system_error>
#include <utility>

namespace lunsen {

Crew::Crew(unsigned wanted) : meeting_(wanted), failures_(wanted) {
  threads_.reserve(wanted);
  try {
    for (unsigned member = 1; member < wanted; ++member) {
      threads_.emplace_back([this, member] { serve(member); });
    }
  } catch (const std::system_error&) {
    for (unsigned absent = size(); absent < wanted; ++absent) {
      meeting_.arrive_and_drop();
    }
  }
}

Crew::~Crew() {
  job_ = nullptr;
  meeting_.arrive_and_wait();
}

void Crew::run(const Job& job) {
  job_ = &job;
  meeting_.arrive_and_wait();
  work(0);
  for (std::exception_ptr& failure : failures_) {
    if (failure) {
      std::rethrow_exception(std::exchange(failure, nullptr));
    }
  }
}

void Crew::serve(unsigned member) {
  meeting_.arrive_and_wait();
  while (job_ != nullptr) {
    work(member);
    meeting_.arrive_and_wait();
  }
}

void Crew::work(unsigned member) {
  try {
    (*job_)(member);
  } catch (...) {
    failures_[member] = std::current_exception();
  }
  meeting_.arrive_and_wait();
}

}  // namespace lunsen
