#include "lunsen/runtime/zones/zone.h"

#include <algorithm>

#include "lunsen/runtime/support/budget.h"

namespace lunsen::zones {

void Bound::refuseHugeTime() {
  throw LimitReached("the times have become too large for zones");
}

Zone::Zone(std::size_t clockCount) : size_(clockCount), bounds_(size_ * size_, Bound::atMost(0)) {}

bool Zone::admits(Constraint constraint) const {
  return between(constraint.right, constraint.left) + constraint.bound >= Bound::atMost(0);
}

bool Zone::includes(const Zone& other) const {
  return std::ranges::equal(bounds_, other.bounds_, std::greater_equal());
}

bool Zone::simulates(const Zone& other, std::span<const Ceiling> ceilings) const {
  // A tighter bound tells only if the one clock can be within its upper ceiling, and then holds the
  // other within its lower one.
  const auto tells = [&](Clock left, Clock right) {
    const std::int64_t lower = left == 0 ? 0 : ceilings[left].lower;
    return lower != Ceiling::irrelevant &&
           (right == 0 || other.between(0, right) >= Bound::atMost(-ceilings[right].upper)) &&
           (lower == Ceiling::endless ||
            between(left, right) + Bound::below(-lower) < other.between(0, right));
  };
  for (Clock left = 0; left < size_; ++left) {
    for (Clock right = 0; right < size_; ++right) {
      if (between(left, right) < other.between(left, right) && tells(left, right)) {
        return false;
      }
    }
  }
  return true;
}

Orders Zone::orders(std::span<const Ceiling> ceilings) const {
  constexpr Clock mostClocks = 8;
  const Clock last = std::min(mostClocks, size_ - 1);
  Orders orders;
  std::uint64_t bit = 1;
  for (Clock left = 1; left <= last; ++left) {
    for (Clock right = 1; right <= last; ++right, bit <<= 1) {
      if (between(left, right) <= Bound::atMost(0)) {
        orders.kept |= bit;
      } else if (least(right) < std::min(ceilings[left].lower, ceilings[right].upper)) {
        orders.broken |= bit;
      }
    }
  }
  return orders;
}

bool Zone::constrain(Constraint constraint) {
  const auto [left, right, bound] = constraint;
  if (bound >= between(left, right)) {
    return true;
  }
  if (!admits(constraint)) {
    return false;
  }
  for (Clock clock = 0; clock < size_; ++clock) {
    if (const Bound shortcut = between(clock, left) + bound; shortcut < between(clock, right)) {
      tightenRow(clock, shortcut, right);
    }
  }
  return true;
}

std::optional<Zone> Zone::where(std::span<const Constraint> constraints) const {
  // Most that fail do so alone, and then need no copy.
  if (!std::ranges::all_of(constraints, [&](Constraint one) { return admits(one); })) {
    return std::nullopt;
  }
  Zone part = *this;
  if (!std::ranges::all_of(constraints, [&](Constraint one) { return part.constrain(one); })) {
    return std::nullopt;
  }
  return part;
}

void Zone::letTimePass() {
  for (Clock clock = 1; clock < size_; ++clock) {
    at(clock, 0) = Bound::none();
  }
}

void Zone::reset(Clock clock) {
  for (Clock other = 0; other < size_; ++other) {
    at(clock, other) = between(0, other);
    at(other, clock) = between(other, 0);
  }
  at(clock, clock) = Bound::atMost(0);
}

void Zone::extrapolate(std::span<const Ceiling> ceilings) {
  for (Clock left = 1; left < size_; ++left) {
    const std::int64_t lower = ceilings[left].lower;
    for (Clock right = 0; right < size_; ++right) {
      const bool isBeyond = least(left) > lower || between(left, right).value() > lower ||
                            (right != 0 && least(right) > ceilings[right].upper);
      if (left != right && isBeyond) {
        at(left, right) = Bound::none();
      }
    }
  }
  for (Clock clock = 1; clock < size_; ++clock) {
    if (const std::int64_t upper = ceilings[clock].upper; least(clock) > upper) {
      at(0, clock) = upper == Ceiling::irrelevant ? Bound::atMost(0) : Bound::below(-upper);
    }
  }
  // Floyd and Warshall's algorithm.
  for (Clock middle = 0; middle < size_; ++middle) {
    for (Clock left = 0; left < size_; ++left) {
      tightenRow(left, between(left, middle), middle);
    }
  }
}

void Zone::tightenRow(Clock left, Bound toMiddle, Clock middle) {
  for (Clock right = 0; right < size_ && toMiddle != Bound::none(); ++right) {
    at(left, right) = std::min(between(left, right), toMiddle + between(middle, right));
  }
}

}  // namespace lunsen::zones
