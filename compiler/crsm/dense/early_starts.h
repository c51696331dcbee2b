#pragma once

#include "lunsen/compiler/crsm/dynamics.h"

namespace lunsen::crsm {

/// A machine whose only offer is an internal command starts that after delta, whatever the others
/// do. Unless a property can tell, it may as well be busy at once, and for delta longer.
class EarlyStarts {
public:
  EarlyStarts(const System& system, bool areWanted);

  void applyTo(Configuration& configuration) const;

  /// Puts back the starts that a run up to `end` leaves out. `mark` stays with the occurrence that
  /// it counts up to.
  std::vector<Occurrence> restoredIn(std::span<const Occurrence> run, Time end, std::size_t& mark,
                                     Dynamics& dynamics) const;

private:
  bool appliesTo(const MachineState& machine) const;

  const System& system_;
  bool areWanted_;
  Table<checked::LabelId, bool> isObserved_;
};

}  // namespace lunsen::crsm
