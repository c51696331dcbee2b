#pragma once

#include "lunsen/runtime/network/stubborn_sets.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::ts {

/// What a partial-order reduction needs to know of a system.
struct Dependencies {
  explicit Dependencies(const System& system);

  StubbornSets sets;
  /// By thread and position, who might ever take part in a step from there, or conflict with one.
  std::vector<std::vector<StubbornSets::Threads>> rivals;
  /// Likewise, whether such a step may write what a proposition reads.
  std::vector<std::vector<bool>> writesObserved;
};

}  // namespace lunsen::ts
