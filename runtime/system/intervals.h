#pragma once

#include "lunsen/runtime/system/operators.h"

namespace lunsen {

/// Bounds on the value of an expression, which spare most checks of range.
struct Interval {
  Wide low = 0;
  Wide high = 0;

  /// Whether both ends fit an `Integer`. If not, nothing is known.
  bool isBounded() const { return narrow(low) && narrow(high); }
};

/// A unary operator ignores `right`. A division is taken to be by something other than zero.
Interval applyToIntervals(Operator op, Interval left, Interval right);

}  // namespace lunsen
