#pragma once

#include "lunsen/compiler/crsm/dense/zone_graph.h"

namespace lunsen::crsm {

/// What happens in a run, each at its time, and the time at which it ends.
struct Timetable {
  std::vector<Occurrence> occurrences;
  Time end = 0;
};

/// What must hold where a run ends.
struct Finish {
  bool isAtRest = false;
  /// The stopwatch shows more.
  std::optional<Time> isPast;
};

/// Gives the moves of a path in the graph times that are as round as it can find, and then as
/// early. Throws `LimitReached` if they would need more decimals than a time has.
Timetable timetableOf(std::span<const Move> moves, Finish finish, const ZoneGraph& graph,
                      Budget& budget);

}  // namespace lunsen::crsm
