#pragma once

#include <string>

namespace lunsen::tests {

/// One algorithm twice, with the same steps: each shared read, shared write and rendezvous is one,
/// and a visible action is a `skip` in Promela. None deadlocks, so a checker has to search it all.
struct Twins {
  std::string lunsen;
  std::string promela;
};

/// Peterson's filter lock, with shared variables and busy waiting.
Twins filterLock(int threads);

/// Dining philosophers who take the lower fork first. Forks are threads.
Twins philosophers(int seats);

/// Milner's scheduler, of which only the starts are visible.
Twins scheduler(int tasks);

/// One-place buffers over three values, from the port `c0` to the port `cN`.
Twins pipeline(int stages);

}  // namespace lunsen::tests
