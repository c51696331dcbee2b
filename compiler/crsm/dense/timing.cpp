#include "lunsen/compiler/crsm/dense/timing.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::crsm {
namespace {

/// By clock.
using Valuation = std::vector<Time>;

void fixClock(zones::Zone& zone, zones::Clock clock, Time value) {
  if (!zone.constrain(zones::atMost(clock, value)) ||
      !zone.constrain(zones::atLeast(clock, value))) {
    throw std::logic_error("a zone lacks a value that leads to the next");
  }
}

/// Follows the moves with exact zones, and then picks values from the end back to the start. With a
/// grain no bound is strict, so each can be met.
class Timekeeper {
public:
  Timekeeper(const ZoneGraph& searched, Time grain, Budget& budget)
      : graph_(searched.automaton(), {searched.settings().stopwatch, grain}, budget) {}

  std::optional<Timetable> run(std::span<const Move> moves, Finish finish) && {
    for (SymbolicState& state : graph_.firstStates()) {
      layers_.back().push_back({std::move(state)});
    }
    for (const Move& move : moves) {
      addLayer(move);
    }
    std::optional<Timetable> best;
    for (const Stop& stop : layers_.back()) {
      zones::Zone zone = stop.state.zone;
      if ((finish.isAtRest && !stop.state.isAtRest) ||
          (finish.isPast &&
           !zone.constrain(graph_.exceeds(graph_.stopwatchClock(), 0, *finish.isPast)))) {
        continue;
      }
      if (!best || zone.least(graph_.timeOfDay()) < best->end) {
        best = traceBack(&stop, earliestIn(std::move(zone)));
      }
    }
    return best;
  }

private:
  struct Stop {
    SymbolicState state;
    const Stop* previous = nullptr;
    std::optional<Crossing> crossing;
  };

  void addLayer(const Move& move) {
    std::vector<Stop> layer;
    for (const Stop& stop : layers_.back()) {
      const std::optional<Crossing> crossing = graph_.cross(stop.state, move);
      for (SymbolicState& state :
           crossing ? graph_.statesAfter(*crossing) : std::vector<SymbolicState>{}) {
        const auto includesIt = [&](const Stop& other) {
          return other.state.zone.includes(state.zone);
        };
        if (llvm::none_of(layer, includesIt)) {
          layer.push_back({std::move(state), &stop, crossing});
        }
      }
    }
    layers_.push_back(std::move(layer));
  }

  /// At the earliest time of day, with each clock as long ago reset as that allows.
  Valuation earliestIn(zones::Zone zone) const {
    fixClock(zone, graph_.timeOfDay(), zone.least(graph_.timeOfDay()));
    Valuation values{0};
    for (zones::Clock clock = 1; clock < zone.clockCount(); ++clock) {
      fixClock(zone, clock, values.emplace_back(zone.between(clock, 0).value()));
    }
    return values;
  }

  Timetable traceBack(const Stop* stop, Valuation values) const {
    Timetable timetable{.end = values[graph_.timeOfDay()]};
    for (; stop->previous != nullptr; stop = stop->previous) {
      const Time waited = values[stop->crossing->resets.front()];
      zones::Zone before = stop->crossing->before;
      for (zones::Clock clock = 1; clock < values.size(); ++clock) {
        if (!llvm::is_contained(stop->crossing->resets, clock)) {
          fixClock(before, clock, values[clock] - waited);
        }
      }
      values = earliestIn(std::move(before));
      timetable.occurrences.push_back(stop->crossing->occurrence);
      timetable.occurrences.back().time = values[graph_.timeOfDay()];
    }
    std::ranges::reverse(timetable.occurrences);
    return timetable;
  }

  ZoneGraph graph_;
  std::deque<std::vector<Stop>> layers_{1};
};

}  // namespace

Timetable timetableOf(std::span<const Move> moves, Finish finish, const ZoneGraph& graph,
                      Budget& budget) {
  for (Time unit = timeUnit; unit > 0; unit /= 10) {
    for (const Time grain : {unit, (unit + 1) / 2}) {
      if (std::optional<Timetable> found = Timekeeper(graph, grain, budget).run(moves, finish)) {
        return std::move(*found);
      }
    }
  }
  throw LimitReached("a run that seems to break this needs times with more than nine decimals");
}

}  // namespace lunsen::crsm
