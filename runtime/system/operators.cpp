#include "lunsen/runtime/system/operators.h"

#include <algorithm>
#include <array>
#include <bit>

#include "lunsen/runtime/support/budget.h"
#include "lunsen/runtime/support/table.h"

namespace lunsen {
namespace {

struct Notation {
  std::string_view spelling;
  int precedence;
};

constexpr std::array<Notation, indexOf(Operator::Pred) + 1> notations{{
    {"or", 1},     {"and", 2},   {"not", 3},    {"=", 4},   {"<>", 4},  {"<", 4},
    {"<=", 4},     {">", 4},     {">=", 4},     {"+", 5},   {"-", 5},   {"*", 6},
    {"/", 6},      {"mod", 6},   {"-", 7},      {"min", 8}, {"max", 8}, {"abs", 8},
    {"bitand", 8}, {"bitor", 8}, {"bitxor", 8}, {"shl", 8}, {"shr", 8}, {"bitcount", 8},
    {"succ", 7},   {"pred", 7},
}};

std::optional<Wide> add(Wide left, Wide right) {
  Wide sum = 0;
  return __builtin_add_overflow(left, right, &sum) ? std::nullopt : std::optional(sum);
}

std::optional<Wide> subtract(Wide left, Wide right) {
  Wide difference = 0;
  return __builtin_sub_overflow(left, right, &difference) ? std::nullopt
                                                          : std::optional(difference);
}

std::optional<Wide> multiply(Wide left, Wide right) {
  Wide product = 0;
  return __builtin_mul_overflow(left, right, &product) ? std::nullopt : std::optional(product);
}

/// Rounds down, so a remainder has the sign of the divisor.
std::optional<Wide> divide(Operator op, Wide left, Wide right) {
  if (right == 0) {
    return std::nullopt;
  }
  if (right == -1) {
    return op == Operator::Divide ? subtract(0, left) : 0;
  }
  const Wide remainder = left % right;
  const bool roundedUp = remainder != 0 && (remainder < 0) != (right < 0);
  if (op == Operator::Divide) {
    return left / right - (roundedUp ? 1 : 0);
  }
  return roundedUp ? remainder + right : remainder;
}

std::optional<Wide> shift(Operator op, Wide value, Wide count) {
  constexpr Wide mostBits = 126;
  if (count < 0) {
    return std::nullopt;
  }
  if (op == Operator::ShiftRight || value == 0) {
    return value >> std::min(count, mostBits + 1);
  }
  return count > mostBits ? std::nullopt : multiply(value, Wide{1} << count);
}

}  // namespace

std::string_view spellingOf(Operator op) {
  return notations[indexOf(op)].spelling;
}

int precedenceOf(Operator op) {
  return notations[indexOf(op)].precedence;
}

std::optional<Wide> apply(Operator op, Wide left, Wide right) {
  switch (op) {
    case Operator::Or:
      return left != 0 || right != 0;
    case Operator::And:
      return left != 0 && right != 0;
    case Operator::Not:
      return left == 0;
    case Operator::Equal:
      return left == right;
    case Operator::NotEqual:
      return left != right;
    case Operator::Less:
      return left < right;
    case Operator::AtMost:
      return left <= right;
    case Operator::Greater:
      return left > right;
    case Operator::AtLeast:
      return left >= right;
    case Operator::Add:
      return add(left, right);
    case Operator::Subtract:
      return subtract(left, right);
    case Operator::Multiply:
      return multiply(left, right);
    case Operator::Divide:
    case Operator::Modulo:
      return divide(op, left, right);
    case Operator::Negate:
      return subtract(0, left);
    case Operator::Min:
      return std::min(left, right);
    case Operator::Max:
      return std::max(left, right);
    case Operator::Abs:
      return left < 0 ? subtract(0, left) : left;
    case Operator::BitAnd:
      return left & right;
    case Operator::BitOr:
      return left | right;
    case Operator::BitXor:
      return left ^ right;
    case Operator::ShiftLeft:
    case Operator::ShiftRight:
      return shift(op, left, right);
    case Operator::BitCount:
      return std::popcount(static_cast<std::uint16_t>(left));
    case Operator::Succ:
      return add(left, 1);
    case Operator::Pred:
      break;
  }
  return subtract(left, 1);
}

Wide applyInRun(Operator op, Wide left, Wide right) {
  const std::optional<Wide> result = apply(op, left, right);
  if (!result) {
    throw LimitReached("an intermediate value passed the limit of 128 bits");
  }
  return *result;
}

std::optional<Integer> narrow(Wide value) {
  const auto narrowed = static_cast<Integer>(value);
  return narrowed == value ? std::optional(narrowed) : std::nullopt;
}

}  // namespace lunsen
