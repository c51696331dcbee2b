#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <vector>

/// Sets of real clock values, as difference-bound matrices. See Bengtsson and Yi, "Timed Automata:
/// Semantics, Algorithms and Tools".
namespace lunsen::zones {

/// Clock 0 always shows zero.
using Clock = std::size_t;

/// An upper bound. The tighter of two is the less.
class Bound {
public:
  static constexpr Bound none() { return Bound(std::numeric_limits<std::int64_t>::max()); }
  /// These two throw `LimitReached` for a value that needs more than 62 bits, and so does `+`.
  static Bound atMost(std::int64_t value) { return Bound(added(added(value, value), 1)); }
  static Bound below(std::int64_t value) { return Bound(atMost(value).code_ - 1); }

  std::int64_t value() const { return code_ >> 1; }
  bool isStrict() const { return (code_ & 1) == 0; }
  std::int64_t code() const { return code_; }

  Bound operator+(Bound other) const {
    return *this == none() || other == none()
               ? none()
               : Bound(added(code_, other.code_) - ((code_ | other.code_) & 1));
  }
  auto operator<=>(const Bound&) const = default;

private:
  explicit constexpr Bound(std::int64_t code) : code_(code) {}

  [[noreturn]] static void refuseHugeTime();
  static std::int64_t added(std::int64_t left, std::int64_t right) {
    std::int64_t sum = 0;
    if (__builtin_add_overflow(left, right, &sum)) {
      refuseHugeTime();
    }
    return sum;
  }

  /// Twice the value, and one more unless it is strict.
  std::int64_t code_;
};

/// A bound on `left - right`.
struct Constraint {
  Clock left = 0;
  Clock right = 0;
  Bound bound = Bound::none();
};

inline Constraint atMost(Clock clock, std::int64_t value) {
  return {clock, 0, Bound::atMost(value)};
}

inline Constraint atLeast(Clock clock, std::int64_t value) {
  return {0, clock, Bound::atMost(-value)};
}

/// The greatest constants that a clock must still be shown to reach, and to stay within.
struct Ceiling {
  static constexpr std::int64_t irrelevant = -1;
  static constexpr std::int64_t endless = std::numeric_limits<std::int64_t>::max() / 2;

  std::int64_t lower = irrelevant;
  std::int64_t upper = irrelevant;
};

/// What a zone says about the order of its first few clocks, with a bit for each pair.
struct Orders {
  /// The one is never ahead of the other.
  std::uint64_t kept = 0;
  /// It can be, where that makes a difference.
  std::uint64_t broken = 0;

  /// A quick test that any two zones pass if the one `simulates` the other.
  bool maySimulate(Orders other) const { return (kept & other.broken) == 0; }
};

/// It is never empty, and each of its bounds is as tight as can be.
class Zone {
public:
  /// Where the clocks below that number all show zero.
  explicit Zone(std::size_t clockCount);

  std::size_t clockCount() const { return size_; }
  /// On `left - right`.
  Bound between(Clock left, Clock right) const { return bounds_[left * size_ + right]; }
  std::int64_t least(Clock clock) const { return -between(0, clock).value(); }
  std::span<const Bound> bounds() const { return bounds_; }

  bool operator==(const Zone&) const = default;
  bool admits(Constraint constraint) const;
  bool includes(const Zone& other) const;
  /// Whether each value of `other` can do no more than some value of this one. See Herbreteau,
  /// Srivathsan and Walukiewicz, "Better Abstractions for Timed Automata".
  bool simulates(const Zone& other, std::span<const Ceiling> ceilings) const;
  Orders orders(std::span<const Ceiling> ceilings) const;

  /// False, with nothing changed, if it would leave nothing.
  bool constrain(Constraint constraint);
  /// Nothing if no value meets them all.
  std::optional<Zone> where(std::span<const Constraint> constraints) const;
  void letTimePass();
  void reset(Clock clock);

  /// Adds values that can do no more than those it has, so that there are only finitely many zones.
  /// This is Extra+ of Behrmann, Bouyer, Larsen and Pelánek, "Lower and Upper Bounds in Zone-Based
  /// Abstractions of Timed Automata". There is a ceiling for each clock.
  void extrapolate(std::span<const Ceiling> ceilings);

private:
  Bound& at(Clock left, Clock right) { return bounds_[left * size_ + right]; }
  void tightenRow(Clock left, Bound toMiddle, Clock middle);

  std::size_t size_;
  std::vector<Bound> bounds_;
};

}  // namespace lunsen::zones
