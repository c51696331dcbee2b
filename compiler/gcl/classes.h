#pragma once

#include <functional>

#include "lunsen/compiler/gcl/run.h"

namespace lunsen::gcl {

struct ClassVisitors {
  /// Gets a run that cannot go on, or is as long as it may be. Returns whether to look for more.
  std::function<bool(const Trace&, const Configuration&)> complete;
  /// Gets a trace whose last label has a false guard. May be empty.
  std::function<void(const Trace&)> blocked;
};

/// Visits one run of each class of Definition 9, and no class twice. Sleep sets see to the second,
/// and persistent sets keep it from trying the orders of what is independent.
void forEachClass(const Program& program, std::size_t mostSteps, const ClassVisitors& visitors,
                  Budget& budget);

}  // namespace lunsen::gcl
