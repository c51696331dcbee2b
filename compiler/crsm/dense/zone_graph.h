#pragma once

#include "lunsen/compiler/crsm/dense/automaton.h"

namespace lunsen::crsm {

/// One more clock, which measures something along a run.
struct Stopwatch {
  enum class Start {
    /// At a trigger, unless a response is owed already.
    FirstTrigger,
    EachTrigger,
    EachStep,
  };

  Start start = Start::FirstTrigger;
  Succession succession;
  zones::Ceiling ceiling;
};

/// All of a state but its clocks.
struct Place {
  LocationId location = Automaton::start;
  /// A trigger has had no response yet.
  bool isOwed = false;
};

struct SymbolicState {
  Place place;
  zones::Zone zone;
  /// Time can pass for ever, and nothing happens.
  bool isAtRest = false;
};

struct Move {
  /// Among the switches of the location.
  std::uint32_t choice = 0;
  /// If set, whether time passes before it. That needs a stopwatch for `EachStep`.
  std::optional<bool> waits;
  /// The time, if it reads that.
  std::optional<Time> reading;
};

struct Crossing {
  Occurrence occurrence;
  Label action = Label::Tau;
  /// It gives a response that was owed.
  bool responds = false;
  Place target;
  /// The values at which it is taken.
  zones::Zone before;
  /// The first is the clock of a machine.
  llvm::SmallVector<zones::Clock, 3> resets;
};

using Ceilings = llvm::SmallVector<zones::Ceiling, 16>;

struct ZoneGraphSettings {
  std::optional<Stopwatch> stopwatch;
  /// If above 0, times that differ do so by at least this much, and the time of day is kept.
  Time grain = 0;
};

/// What an automaton can do with whole sets of clock values.
class ZoneGraph {
public:
  /// `automaton` must outlive it.
  ZoneGraph(Automaton& automaton, ZoneGraphSettings settings, Budget& budget);

  Automaton& automaton() const { return automaton_; }
  const ZoneGraphSettings& settings() const { return settings_; }
  /// Each of these two exists only if something needs it.
  zones::Clock stopwatchClock() const { return automaton_.system().machines.size() + 1; }
  zones::Clock timeOfDay() const { return stopwatchClock() + (settings_.stopwatch ? 1 : 0); }
  /// That `left - right` is more than the value.
  zones::Constraint exceeds(zones::Clock left, zones::Clock right, Time value) const;

  /// Together they hold all that time can lead to, from the start or from a crossing.
  std::vector<SymbolicState> firstStates() const;
  std::vector<SymbolicState> statesAfter(const Crossing& crossing) const;

  /// Some of them may prove impossible. Of a range of readings, only some are there.
  std::vector<Move> movesFrom(const SymbolicState& state);
  std::optional<Crossing> cross(const SymbolicState& state, const Move& move);
  Ceilings ceilingsAt(Place place) const;

  /// A transition for which `movesFrom` has left out readings; or null.
  const Transition* sampledReading() const { return sampledReading_; }

private:
  std::vector<SymbolicState> delaysFrom(Place place, zones::Zone zone, zones::Clock fresh) const;
  void stopAtMeeting(const Switch& meeting, zones::Clock fresh,
                     std::vector<zones::Zone>& parts) const;
  std::optional<zones::Zone> whereEnabled(const SymbolicState& state, const Move& move) const;
  void addReadings(const SymbolicState& state, Move move, std::vector<Move>& moves);
  void watch(Place source, Crossing& crossing) const;

  Automaton& automaton_;
  ZoneGraphSettings settings_;
  Budget& budget_;
  bool keepsTimeOfDay_;
  const Transition* sampledReading_ = nullptr;
};

}  // namespace lunsen::crsm
