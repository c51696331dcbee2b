#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace lunsen {

/// A stored value: a number, the position of a constant in its type, or the code of a tuple.
using Integer = std::int64_t;

/// An intermediate value.
__extension__ using Wide = __int128;

enum class Operator : std::uint8_t {
  Or,
  And,
  Not,
  Equal,
  NotEqual,
  Less,
  AtMost,
  Greater,
  AtLeast,
  Add,
  Subtract,
  Multiply,
  Divide,
  Modulo,
  Negate,
  // These are written as functions.
  Min,
  Max,
  Abs,
  BitAnd,
  BitOr,
  BitXor,
  ShiftLeft,
  ShiftRight,
  BitCount,  ///< Of a number from 0 to 65,535.
  Succ,
  Pred,
};

constexpr bool isLogical(Operator op) {
  return op <= Operator::Not;
}
constexpr bool isEquality(Operator op) {
  return op == Operator::Equal || op == Operator::NotEqual;
}
constexpr bool isComparison(Operator op) {
  return op >= Operator::Equal && op <= Operator::AtLeast;
}
constexpr bool isArithmetic(Operator op) {
  return op >= Operator::Add && op <= Operator::BitCount;
}
constexpr bool isFunction(Operator op) {
  return op >= Operator::Min && op <= Operator::BitCount;
}
constexpr bool isShift(Operator op) {
  return op == Operator::ShiftLeft || op == Operator::ShiftRight;
}
constexpr bool isDivision(Operator op) {
  return op == Operator::Divide || op == Operator::Modulo;
}
constexpr bool isNeighbour(Operator op) {
  return op == Operator::Succ || op == Operator::Pred;
}

std::string_view spellingOf(Operator op);

/// Higher binds tighter.
int precedenceOf(Operator op);

/// Nothing for a division by zero, a shift by less than zero, or a result beyond 128 bits. A unary
/// operator ignores `right`.
std::optional<Wide> apply(Operator op, Wide left, Wide right = 0);

/// For operands that are known to be allowed. Throws `LimitReached` beyond 128 bits.
Wide applyInRun(Operator op, Wide left, Wide right = 0);

std::optional<Integer> narrow(Wide value);

}  // namespace lunsen
