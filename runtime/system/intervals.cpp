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

/// The least power of two that is above all its values, and whose negation is below none.
Wide powerAround(Interval values) {
  Wide power = 1;
  while (values.high >= power || values.low < -power) {
    power *= 2;
  }
  return power;
}

Interval bitwise(Operator op, Interval left, Interval right) {
  if (op == Operator::BitAnd && (left.low >= 0 || right.low >= 0)) {
    return {0, std::min(left.low >= 0 ? left.high : right.high,
                        right.low >= 0 ? right.high : left.high)};
  }
  const Wide power = std::max(powerAround(left), powerAround(right));
  return {left.low >= 0 && right.low >= 0 ? 0 : -power, power - 1};
}

/// A count below zero is refused before the shift.
Interval shifted(Operator op, Interval left, Interval count) {
  constexpr Wide mostBits = 62;
  if (op == Operator::ShiftLeft && count.high > mostBits) {
    return anything;
  }
  return corners(op, left, {std::max<Wide>(count.low, 0), std::max<Wide>(count.high, 0)});
}

Interval ofFunction(Operator op, Interval left, Interval right) {
  if (op == Operator::Abs) {
    return {std::max<Wide>({left.low, -left.high, 0}), std::max(-left.low, left.high)};
  }
  if (op == Operator::BitCount) {
    return {0, 16};
  }
  if (op == Operator::Min || op == Operator::Max) {
    return corners(op, left, right);
  }
  return isShift(op) ? shifted(op, left, right) : bitwise(op, left, right);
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
  if (isFunction(op)) {
    return ofFunction(op, left, right);
  }
  return op == Operator::Divide ? quotients(left, right) : corners(op, left, right);
}

}  // namespace lunsen
