#include "lunsen/compiler/crsm/configuration_codes.h"

namespace lunsen::crsm {

PackedState ConfigurationCodes::pack(const Configuration& configuration, Time time) {
  PackedState state(firstMachineWord);
  state[timeWord] = time;
  state[faultWord] = configuration.fault ? pack(*configuration.fault) : 0;
  for (const MachineState& machine : configuration.machines) {
    state.push_back(pack(machine, configuration.now));
  }
  return state;
}

Word ConfigurationCodes::pack(const Fault& fault) {
  const auto [entry, isNew] = faultNumbers_.try_emplace(
      {fault.machine, fault.range.begin, fault.what()}, faults_.size() + 1);
  if (isNew) {
    faults_.push_back(fault);
  }
  return entry->second;
}

/// The age past which waiting makes no further difference to the machine.
Time ConfigurationCodes::horizonOf(const MachineState& machine) const {
  Time horizon = 0;
  for (const Offer& offer : machine.offers) {
    horizon = std::max(horizon,
                       system_.delta + (offer.high == never ? offer.low : offer.high + timeUnit));
  }
  return horizon;
}

Word ConfigurationCodes::pack(const MachineState& machine, Time now) {
  std::vector<Integer> numbers = machine.cells;
  numbers.insert(numbers.end(), {indexOf(machine.state), machine.isBusy ? 1 : 0,
                                 std::min(now - machine.since, horizonOf(machine))});
  for (const Offer& offer : machine.offers) {
    numbers.insert(numbers.end(), {indexOf(offer.transition), offer.low, offer.high});
  }
  return machineStates_.intern(numbers);
}

Configuration ConfigurationCodes::unpack(StateView state) const {
  Configuration configuration{timeOf(state)};
  if (state[faultWord] != 0) {
    configuration.fault = faults_[state[faultWord] - 1];
  }
  for (const MachineId id : system_.machines.ids()) {
    const std::span<const Integer> numbers =
        machineStates_[static_cast<std::uint32_t>(state[firstMachineWord + indexOf(id)])];
    auto next = numbers.begin() + std::ssize(system_.machines[id].initialCells);
    MachineState machine{idAt<StateId>(next[0]),
                         next[1] != 0,
                         configuration.now - next[2],
                         {},
                         {numbers.begin(), next}};
    for (next += 3; next != numbers.end(); next += 3) {
      machine.offers.push_back({idAt<TransitionId>(next[0]), next[1], next[2]});
    }
    configuration.machines.add(std::move(machine));
  }
  return configuration;
}

}  // namespace lunsen::crsm
