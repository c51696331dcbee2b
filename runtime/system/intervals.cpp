#include "lunsen/runtime/system/intervals.h"

#include <algorithm>
#include <array>

namespace lunsen {
namespace {

constexpr Interval anything{-(Wide{1} << 64), Wide{1} << 64};
constexpr Interval anyTruth{0, 1};

/// For an operator that takes its extremes at the corners.
Interval corners(Operator op, Interval left, Interval right) {
  const std::array values{*apply(op, left.low, right.low), *apply(op, left.low, right.high),
                          *apply(op, left.high, right.low), *apply(op, left.high, right.high)};
  return {*std::ranges::min_element(values), *std::ranges::max_element(values)};
}

Interval remainders(Interval divisor) {
  return {std::min<Wide>(divisor.low + 1, 0), std::max<Wide>(divisor.high - 1, 0)};
}

Interval quotients(Interval left, Interval right) {
  if (right.low > 0 || right.high < 0) {
    return corners(Operator::Divide, left, right);
  }
  const Wide magnitude = std::max(-left.low, left.high);
  return {left.low >= 0 && right.low >= 0 ? 0 : -magnitude, magnitude};
}

}  // namespace

Interval applyToIntervals(Operator op, Interval left, Interval right) {
  if (op == Operator::Modulo && right.isBounded()) {
    return remainders(right);
  }
  if (isLogical(op)) {
    return anyTruth;
  }
  if (!left.isBounded() || !right.isBounded()) {
    return isComparison(op) ? anyTruth : anything;
  }
  if (isEquality(op)) {
    const bool apart = left.high < right.low || right.high < left.low;
    return apart ? corners(op, left, right) : anyTruth;
  }
  return op == Operator::Divide ? quotients(left, right) : corners(op, left, right);
}

}  // namespace lunsen
