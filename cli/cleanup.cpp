#include "lunsen/cli/cleanup.h"

#include <mutex>

namespace lunsen::cli {
namespace {

std::mutex pendingLock;
std::list<Cleanup::Action> pendingCleanups;

}  // namespace

Cleanup::Cleanup(Action action) {
  const std::lock_guard guard(pendingLock);
  action_ = pendingCleanups.insert(pendingCleanups.begin(), std::move(action));
}

Cleanup::~Cleanup() {
  const std::lock_guard guard(pendingLock);
  (*action_)();
  pendingCleanups.erase(action_);
}

void Cleanup::runAll() {
  pendingLock.lock();
  for (const Action& action : pendingCleanups) {
    action();
  }
}

}  // namespace lunsen::cli
