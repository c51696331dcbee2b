#include "lunsen/runtime/zones/zone.h"

#include <array>
#include <set>

#include <gmock/gmock.h>

#include "lunsen/runtime/support/budget.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::zones {
namespace {

// Two clocks, whose values are counted in thirds, so that each region has a point.
using Point = std::array<int, 3>;
constexpr int thirds = 3;
constexpr int edge = 12 * thirds;

bool meets(const Point& point, const Constraint& constraint) {
  const int difference = point[constraint.left] - point[constraint.right];
  return constraint.bound == Bound::none() ||
         difference + (constraint.bound.isStrict() ? 1 : 0) <= constraint.bound.value() * thirds;
}

std::set<Point> pointsOf(const Zone& zone, int most = edge) {
  std::set<Point> points;
  for (int x = 0; x <= most; ++x) {
    for (int y = 0; y <= most; ++y) {
      bool isInside = true;
      for (Clock pair = 0; pair < 9; ++pair) {
        const Clock left = pair / 3;
        const Clock right = pair % 3;
        isInside = isInside && meets({0, x, y}, {left, right, zone.between(left, right)});
      }
      if (isInside) {
        points.insert({0, x, y});
      }
    }
  }
  return points;
}

Constraint drawConstraint(tests::Dice& dice) {
  const Clock left = dice.below(3);
  const int value = static_cast<int>(dice.below(5)) - 2;
  return {left, (left + 1 + dice.below(2)) % 3,
          dice.oneIn(2) ? Bound::atMost(value) : Bound::below(value)};
}

Zone drawZone(tests::Dice& dice) {
  Zone zone(3);
  for (unsigned round = dice.below(3); round < 3; ++round) {
    zone.reset(1 + dice.below(2));
    zone.letTimePass();
    zone.constrain(drawConstraint(dice));
  }
  return zone;
}

TEST(Zones, AreCutAsTheirPointsAre) {
  for (unsigned seed = 0; seed < tests::seedCount(200); ++seed) {
    tests::Dice dice(seed);
    Zone zone = drawZone(dice);
    const Zone whole = zone;
    const Constraint constraint = drawConstraint(dice);
    std::set<Point> kept = pointsOf(zone);
    std::erase_if(kept, [&](const Point& point) { return !meets(point, constraint); });
    EXPECT_EQ(zone.admits(constraint), !kept.empty()) << seed;
    EXPECT_EQ(zone.constrain(constraint), !kept.empty()) << seed;
    EXPECT_EQ(pointsOf(zone), kept.empty() ? pointsOf(whole) : kept) << seed;

    const Zone other = drawZone(dice);
    EXPECT_EQ(whole.includes(other), std::ranges::includes(pointsOf(whole), pointsOf(other)));
  }
}

TEST(Zones, FollowTimeAndResets) {
  Zone zone(3);
  zone.letTimePass();
  ASSERT_TRUE(zone.constrain(atLeast(1, 2)) && zone.constrain({1, 0, Bound::below(5)}));
  zone.reset(2);
  zone.letTimePass();
  EXPECT_EQ(zone.between(1, 2), Bound::below(5));
  EXPECT_EQ(zone.between(2, 1), Bound::atMost(-2));
  EXPECT_EQ(zone.between(1, 0), Bound::none());
  EXPECT_EQ(zone.least(2), 0);
}

/// The definition of Behrmann and others.
bool canMatch(const Point& own, const Point& other, std::span<const Ceiling> ceilings) {
  return std::ranges::all_of(std::array{1, 2}, [&](int clock) {
    return own[clock] < other[clock]
               ? own[clock] > ceilings[clock].lower * thirds
               : own[clock] == other[clock] || other[clock] > ceilings[clock].upper * thirds;
  });
}

TEST(Zones, SimulateAsTheirPointsDo) {
  unsigned beyondInclusion = 0;
  for (unsigned seed = 0; seed < tests::seedCount(150); ++seed) {
    tests::Dice dice(seed);
    const auto drawCeiling = [&] { return static_cast<std::int64_t>(dice.below(4)) - 1; };
    const std::array ceilings{Ceiling{0, 0}, Ceiling{drawCeiling(), drawCeiling()},
                              Ceiling{drawCeiling(), drawCeiling()}};
    const Zone zone = drawZone(dice);
    const Zone other = drawZone(dice);
    const std::set<Point> own = pointsOf(zone);
    const auto isMatched = [&](const Point& point) {
      return std::ranges::any_of(
          own, [&](const Point& each) { return canMatch(each, point, ceilings); });
    };
    const bool simulates = zone.simulates(other, ceilings);
    EXPECT_EQ(simulates, std::ranges::all_of(pointsOf(other, edge / 2), isMatched)) << seed;
    EXPECT_TRUE(!simulates || zone.orders(ceilings).maySimulate(other.orders(ceilings))) << seed;
    beyondInclusion += simulates && !zone.includes(other) ? 1 : 0;

    Zone wider = zone;
    wider.extrapolate(ceilings);
    EXPECT_TRUE(wider.includes(zone) && zone.simulates(wider, ceilings)) << seed;
  }
  EXPECT_GT(beyondInclusion, 5);
}

TEST(Zones, RefuseABoundThatWouldOverflow) {
  const Bound huge = Bound::atMost(std::int64_t{1} << 61);
  EXPECT_THROW(static_cast<void>(huge + huge), LimitReached);
}

}  // namespace
}  // namespace lunsen::zones
