#include "lunsen/compiler/crsm/dense/zone_graph.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::crsm {
namespace {

using zones::Bound;
using zones::Clock;
using zones::Constraint;
using zones::Zone;

void addUnlessIncluded(Zone zone, std::vector<Zone>& parts) {
  if (llvm::none_of(parts, [&](const Zone& part) { return part.includes(zone); })) {
    std::erase_if(parts, [&](const Zone& part) { return zone.includes(part); });
    parts.push_back(std::move(zone));
  }
}

/// The ends, the middle, and the round numbers between.
std::vector<Time> samplesBetween(Time low, Time high) {
  constexpr Time mostRoundNumbers = 64;
  std::vector<Time> samples{low, low + (high - low) / 2, high};
  Time spacing = timeUnit / 2;
  while ((high - low) / spacing > mostRoundNumbers) {
    spacing *= 2;
  }
  for (Time time = low - low % spacing + spacing; time < high; time += spacing) {
    samples.push_back(time);
  }
  sortUnique(samples);
  return samples;
}

}  // namespace

ZoneGraph::ZoneGraph(Automaton& automaton, ZoneGraphSettings settings, Budget& budget)
    : automaton_(automaton),
      settings_(std::move(settings)),
      budget_(budget),
      keepsTimeOfDay_(settings_.grain > 0 || automaton.readings().first != nullptr) {}

Constraint ZoneGraph::exceeds(Clock left, Clock right, Time value) const {
  return {right, left,
          settings_.grain > 0 ? Bound::atMost(-value - settings_.grain) : Bound::below(-value)};
}

std::vector<SymbolicState> ZoneGraph::firstStates() const {
  return delaysFrom({}, Zone(timeOfDay() + (keepsTimeOfDay_ ? 1 : 0)), clockOf(MachineId{}));
}

std::vector<SymbolicState> ZoneGraph::statesAfter(const Crossing& crossing) const {
  Zone zone = crossing.before;
  for (const Clock clock : crossing.resets) {
    zone.reset(clock);
  }
  return delaysFrom(crossing.target, std::move(zone), crossing.resets.front());
}

/// The clock `fresh` shows zero.
std::vector<SymbolicState> ZoneGraph::delaysFrom(Place place, Zone zone, Clock fresh) const {
  const Location& location = automaton_[place.location];
  zone.letTimePass();
  std::vector<Zone> parts{zone.where(location.invariant).value()};
  for (const Switch& edge : location.switches) {
    if (edge.occurrence.receiver) {
      stopAtMeeting(edge, fresh, parts);
    }
  }
  std::vector<SymbolicState> states;
  for (Zone& part : parts) {
    const bool isAtRest = part.between(fresh, 0) == Bound::none();
    states.push_back({place, std::move(part), isAtRest});
  }
  return states;
}

/// Time can pass beyond the opening of both windows only if they are never open together. That is
/// no convex set, so a zone may split.
void ZoneGraph::stopAtMeeting(const Switch& meeting, Clock fresh, std::vector<Zone>& parts) const {
  const Window first = meeting.windows.front();
  const Window second = meeting.windows.back();
  llvm::SmallVector<Constraint, 6> excuses;
  for (const auto& [own, other] : {std::pair(first, second), std::pair(second, first)}) {
    excuses.push_back(zones::atMost(own.clock, own.opens));
    if (own.closes != never) {
      excuses.push_back(exceeds(own.clock, other.clock, own.closes - other.opens));
      excuses.push_back(exceeds(own.clock, fresh, own.closes));
    }
  }
  const std::array bothOpen{Constraint{0, first.clock, Bound::below(-first.opens)},
                            Constraint{0, second.clock, Bound::below(-second.opens)}};
  for (Zone& zone : std::exchange(parts, {})) {
    budget_.spend(zone.bounds().size() + parts.size());
    if (!zone.where(bothOpen)) {
      parts.push_back(std::move(zone));
      continue;
    }
    for (const Constraint& excuse : excuses) {
      if (std::optional<Zone> part = zone.where({&excuse, 1})) {
        addUnlessIncluded(std::move(*part), parts);
      }
    }
  }
}

std::vector<Move> ZoneGraph::movesFrom(const SymbolicState& state) {
  const std::vector<Switch>& switches = automaton_[state.place.location].switches;
  std::vector<Move> moves;
  for (std::uint32_t choice = 0; choice < switches.size(); ++choice) {
    if (automaton_.readings().matters[switches[choice].occurrence.transition]) {
      addReadings(state, {choice}, moves);
    } else {
      moves.push_back({choice});
    }
  }
  return moves;
}

void ZoneGraph::addReadings(const SymbolicState& state, Move move, std::vector<Move>& moves) {
  const std::optional<Zone> zone = whereEnabled(state, move);
  if (!zone) {
    return;
  }
  const Time earliest = zone->least(timeOfDay());
  const Time latest = zone->between(timeOfDay(), 0).value();
  if (latest > latestTime) {
    budget_.giveUp("the clock has passed " + showTime(latestTime));
  }
  if (earliest < latest) {
    const Switch& edge = automaton_[state.place.location].switches[move.choice];
    sampledReading_ = &automaton_.system().transitions[edge.occurrence.transition];
  }
  for (const Time time : samplesBetween(earliest, latest)) {
    move.reading = time;
    moves.push_back(move);
  }
}

std::optional<Zone> ZoneGraph::whereEnabled(const SymbolicState& state, const Move& move) const {
  const Location& location = automaton_[state.place.location];
  llvm::SmallVector<Constraint, 24> guard;
  for (const Window& window : location.switches[move.choice].windows) {
    guard.push_back(zones::atLeast(window.clock, window.opens));
    if (window.closes != never) {
      guard.push_back(zones::atMost(window.clock, window.closes));
    }
  }
  if (move.waits) {
    guard.push_back(*move.waits ? exceeds(stopwatchClock(), 0, 0)
                                : zones::atMost(stopwatchClock(), 0));
  }
  if (move.reading) {
    guard.append(
        {zones::atLeast(timeOfDay(), *move.reading), zones::atMost(timeOfDay(), *move.reading)});
  }
  // Extrapolation may have dropped it.
  llvm::append_range(guard, location.invariant);
  return state.zone.where(guard);
}

std::optional<Crossing> ZoneGraph::cross(const SymbolicState& state, const Move& move) {
  budget_.spend(state.zone.bounds().size());
  std::optional<Zone> before = whereEnabled(state, move);
  if (!before) {
    return std::nullopt;
  }
  const LocationId source = state.place.location;
  const Arrival arrival = automaton_.follow(source, move.choice, move.reading.value_or(0));
  const Switch& edge = automaton_[source].switches[move.choice];
  Crossing crossing{.occurrence = edge.occurrence,
                    .action = arrival.action,
                    .target = {arrival.target},
                    .before = std::move(*before)};
  for (const Window& window : edge.windows) {
    crossing.resets.push_back(window.clock);
  }
  if (settings_.stopwatch) {
    watch(state.place, crossing);
  }
  return crossing;
}

void ZoneGraph::watch(Place source, Crossing& crossing) const {
  const auto& [start, succession, ceiling] = *settings_.stopwatch;
  const auto isNamed = [&](const std::string& name) {
    return crossing.action != Label::Tau && standsFor(name, automaton_.labels()[crossing.action]);
  };
  const bool triggers = start == Stopwatch::Start::EachStep || isNamed(succession.trigger);
  crossing.responds = source.isOwed && isNamed(succession.response);
  const bool isStillOwed = source.isOwed && !crossing.responds;
  crossing.target.isOwed = isStillOwed || triggers;
  if (triggers && (start != Stopwatch::Start::FirstTrigger || !isStillOwed)) {
    crossing.resets.push_back(stopwatchClock());
  }
}

Ceilings ZoneGraph::ceilingsAt(Place place) const {
  const Location& location = automaton_[place.location];
  Ceilings ceilings(location.ceilings.begin(), location.ceilings.end());
  if (const std::optional<Stopwatch>& stopwatch = settings_.stopwatch) {
    const bool runs = place.isOwed || stopwatch->start == Stopwatch::Start::EachStep;
    ceilings.push_back(runs ? stopwatch->ceiling : zones::Ceiling());
  }
  if (keepsTimeOfDay_) {
    constexpr zones::Ceiling exact{zones::Ceiling::endless, zones::Ceiling::endless};
    ceilings.push_back(location.mayReadClock ? exact : zones::Ceiling());
  }
  return ceilings;
}

}  // namespace lunsen::crsm
