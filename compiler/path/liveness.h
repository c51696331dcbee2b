#pragma once

#include "lunsen/compiler/path/expression.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::path {

struct Trap {
  /// A shortest one.
  std::vector<std::string> history;
  /// The procedures that can never run after it.
  std::vector<std::string> lost;
};

/// Nothing if the expression is live, as section 5.2 defines it. Throws `LimitReached` if that is
/// not known.
std::optional<Trap> findTrap(const Expression& expression, Budget& budget);

}  // namespace lunsen::path
