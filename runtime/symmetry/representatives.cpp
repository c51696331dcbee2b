#include "lunsen/runtime/symmetry/representatives.h"

#include <numeric>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::symmetry {
namespace {

/// A collision only costs states.
std::uint64_t mixed(std::uint64_t seed, std::uint64_t value) {
  const std::uint64_t product = (seed + value + 1) * 0x9E3779B97F4A7C15;
  return (product ^ product >> 29) * 0xBF58476D1CE4E5B9;
}

}  // namespace

Representatives::Representatives(const Symmetry& symmetry, const Group& group)
    : symmetry_(symmetry),
      group_(group),
      reading_(symmetry),
      isLinked_(symmetry.pointCount()),
      order_(group),
      permutation_(symmetry.pointCount()) {
  std::iota(permutation_.begin(), permutation_.end(), 0);
  for (const Point point : permutation_) {
    initialColours_.push_back(mixed(0, point));
  }
  for (const std::vector<Point>& points : group) {
    for (const Point point : points) {
      initialColours_[point] = mixed(0, points.front());
    }
  }
}

const Permutation& Representatives::replace(Word* state) {
  reading_.read(state);
  colourByContents();
  std::size_t ties = sortByColour();
  for (std::optional<Point> tied = firstLinkedTie(); tied; tied = firstLinkedTie()) {
    refine();
    if (const std::size_t before = std::exchange(ties, sortByColour()); ties >= before) {
      if ((tied = firstLinkedTie())) {
        colours_[*tied] = mixed(colours_[*tied], 0);
        isLinked_[*tied] = 0;
        ties = sortByColour();
      }
    }
  }
  bool moves = false;
  for (const auto& [sorted, places] : llvm::zip(order_, group_)) {
    for (const auto [point, place] : llvm::zip(sorted, places)) {
      permutation_[point] = place;
      moves = moves || point != place;
    }
  }
  if (moves) {
    reading_.permute(permutation_, state);
  }
  return permutation_;
}

/// Most cells hold 0, which is told just as well by saying nothing.
void Representatives::colourByContents() {
  colours_ = initialColours_;
  links_.clear();
  const Reading::Content* content = reading_.contents().data();
  for (const Cell& cell : symmetry_.cells) {
    const auto [value, point, kind] = *content++;
    const bool refers = point != Reading::noPoint;
    if (!refers && value == 0) {
      continue;
    }
    const auto* const own = refers ? llvm::find(cell.points, point) : cell.points.end();
    const bool refersElsewhere = refers && own == cell.points.end();
    const Colour role =
        Colour{cell.family} << 40 | (refers ? Colour(own - cell.points.begin() + 1) << 32 : 0);
    const Colour seed = mixed(role, refers ? kind : value);
    if (cell.points.size() + (refersElsewhere ? 1 : 0) > 1) {
      links_.push_back({seed, &cell, refersElsewhere ? point : Reading::noPoint});
    } else if (refersElsewhere || !cell.points.empty()) {
      colours_[refersElsewhere ? point : cell.points.front()] += seed;
    }
  }
  markLinked();
  refine();
  order_ = group_;
}

void Representatives::markLinked() {
  std::ranges::fill(isLinked_, 0);
  for (const Link& link : links_) {
    for (const Point point : link.cell->points) {
      isLinked_[point] = 1;
    }
    if (link.value != Reading::noPoint) {
      isLinked_[link.value] = 1;
    }
  }
}

/// Each point learns the colours of those that it is linked with, and its place in each link.
void Representatives::refine() {
  formerColours_ = colours_;
  for (const Link& link : links_) {
    Colour whole =
        link.value == Reading::noPoint ? link.seed : mixed(link.seed, formerColours_[link.value]);
    for (const Point point : link.cell->points) {
      whole = mixed(whole, formerColours_[point]);
    }
    for (const Point point : link.cell->points) {
      colours_[point] += whole;
      whole = mixed(whole, 0);
    }
    if (link.value != Reading::noPoint) {
      colours_[link.value] += whole;
    }
  }
}

/// Returns how many points have the colour of the one before. A successor is mostly in order
/// already, which suits insertion.
std::size_t Representatives::sortByColour() {
  std::size_t ties = 0;
  for (std::vector<Point>& points : order_) {
    for (std::size_t end = 1; end < points.size(); ++end) {
      const Point point = points[end];
      std::size_t place = end;
      for (; place > 0 && colours_[points[place - 1]] > colours_[point]; --place) {
        points[place] = points[place - 1];
      }
      points[place] = point;
      ties += place > 0 && colours_[points[place - 1]] == colours_[point] ? 1 : 0;
    }
  }
  return ties;
}

/// Points of one colour that are linked to no others can stand in any order.
std::optional<Point> Representatives::firstLinkedTie() const {
  for (const std::vector<Point>& points : order_) {
    for (std::size_t place = 1; place < points.size() && !links_.empty(); ++place) {
      if (colours_[points[place - 1]] == colours_[points[place]] &&
          isLinked_[points[place - 1]] != 0) {
        return points[place - 1];
      }
    }
  }
  return std::nullopt;
}

}  // namespace lunsen::symmetry
