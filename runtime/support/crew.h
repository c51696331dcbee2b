#pragma once

#include <barrier>
#include <exception>
#include <functional>
#include <thread>
#include <vector>

namespace lunsen {

/// Threads that do one job at a time together. The caller is member 0.
class Crew {
public:
  using Job = std::function<void(unsigned member)>;

  /// Has fewer members if the system will not start that many threads.
  explicit Crew(unsigned wanted);
  ~Crew();

  unsigned size() const { return static_cast<unsigned>(threads_.size()) + 1; }

  /// Returns when every member has finished. Throws what any of them threw.
  void run(const Job& job);

private:
  void serve(unsigned member);
  void work(unsigned member);

  std::barrier<> meeting_;
  /// Null tells the members to leave.
  const Job* job_ = nullptr;
  std::vector<std::exception_ptr> failures_;
  std::vector<std::jthread> threads_;
};

}  // namespace lunsen
