#pragma once

#include <map>

#include "lunsen/compiler/crsm/dynamics.h"
#include "lunsen/runtime/support/sequence_table.h"

namespace lunsen::crsm {

/// Packs a configuration into words: its time, its fault, and one for each machine.
class ConfigurationCodes {
public:
  explicit ConfigurationCodes(const System& system) : system_(system) {}

  /// Only how long ago each machine came to its state is kept, so `time` may stand for any other.
  PackedState pack(const Configuration& configuration, Time time);
  Configuration unpack(StateView state) const;

  static Time timeOf(StateView state) { return static_cast<Time>(state[timeWord]); }

private:
  static constexpr std::size_t timeWord = 0;
  static constexpr std::size_t faultWord = 1;
  static constexpr std::size_t firstMachineWord = 2;

  Word pack(const MachineState& machine, Time now);
  Word pack(const Fault& fault);
  Time horizonOf(const MachineState& machine) const;

  const System& system_;
  SequenceTable machineStates_;
  std::vector<Fault> faults_;
  std::map<std::tuple<MachineId, std::uint32_t, std::string>, Word> faultNumbers_;
};

}  // namespace lunsen::crsm
