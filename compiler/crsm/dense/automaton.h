#pragma once

#include <deque>

#include "lunsen/compiler/crsm/configuration_codes.h"
#include "lunsen/compiler/crsm/dense/early_starts.h"
#include "lunsen/compiler/crsm/readings.h"
#include "lunsen/runtime/zones/zone.h"

namespace lunsen::crsm {

/// A configuration without its times.
enum class LocationId : std::uint32_t {};

/// It shows how long the machine has been in its state, or busy with its command.
inline zones::Clock clockOf(MachineId machine) {
  return indexOf(machine) + 1;
}

/// The values of a clock at which its machine is ready for something.
struct Window {
  zones::Clock clock = 0;
  Time opens = 0;
  Time closes = never;
};

struct Arrival {
  LocationId target{};
  Label action = Label::Tau;
};

/// An edge, which can be taken while all its windows are open, and resets their clocks. One with
/// two is a communication, and time cannot pass while that is possible.
struct Switch {
  Occurrence occurrence;
  llvm::SmallVector<Window, 2> windows;
  /// Once it is known, if it depends on no reading.
  std::optional<Arrival> arrival;
};

struct Location {
  std::vector<Switch> switches;
  /// What else stops time.
  std::vector<zones::Constraint> invariant;
  /// Of clock 0 and of those of the machines.
  std::vector<zones::Ceiling> ceilings;
  /// What it means if nothing more can happen.
  Condition atRest = Condition::Deadlocked;
  bool mayReadClock = false;
};

/// A system as one timed automaton, which is built as far as it is explored. See Alur and Dill, "A
/// Theory of Timed Automata".
class Automaton {
public:
  static constexpr LocationId start{};

  /// `system` and `budget` must outlive it. If it `reduces`, it has `EarlyStarts`.
  Automaton(const System& system, bool reduces, Budget& budget);

  const System& system() const { return system_; }
  const Readings& readings() const { return readings_; }
  const Labels& labels() const { return labels_; }
  Label tick() const { return tick_; }
  /// The reference lasts.
  const Location& operator[](LocationId id) const { return locations_[indexOf(id)]; }

  /// `time` counts only for a reading that matters.
  Arrival follow(LocationId source, std::size_t choice, Time time);
  bool satisfies(LocationId id, Proposition proposition);
  /// As `EarlyStarts::restoredIn`.
  std::vector<Occurrence> withAllStarts(std::span<const Occurrence> run, Time end,
                                        std::size_t& mark) {
    return earlyStarts_.restoredIn(run, end, mark, dynamics_);
  }

private:
  LocationId intern(Configuration configuration);
  Configuration configurationOf(LocationId id) const;
  Location locationOf(const Configuration& configuration) const;
  void addOffer(const Offer& offer, const Configuration& configuration, Location& location) const;
  Window windowOf(const Offer& offer) const;

  const System& system_;
  Readings readings_;
  EarlyStarts earlyStarts_;
  Dynamics dynamics_;
  ConfigurationCodes codes_;
  SequenceTable packed_;
  std::deque<Location> locations_;
  Labels labels_;
  Label tick_ = labels_.visible(tickAction);
};

}  // namespace lunsen::crsm
