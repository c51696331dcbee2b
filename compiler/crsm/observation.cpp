#include "lunsen/compiler/crsm/observation.h"

namespace lunsen::crsm {

Integer Observation::read(checked::VariableId variable, std::size_t leaf) const {
  const Home& home = system_.homes[variable];
  return configuration_.machines[home.machine].cells[home.firstCell + leaf];
}

std::vector<std::string> Observation::namesAt(checked::LabelId label,
                                              const checked::LabelIndex& /*index*/) const {
  std::vector<std::string> names;
  for (const MachineId id : system_.machines.ids()) {
    const MachineState& machine = configuration_.machines[id];
    // A machine is in no state while it runs a command.
    const std::optional<checked::LabelId> place =
        machine.isBusy ? system_.transitions[machine.offers.front().transition].label
                       : system_.states[machine.state].label;
    if (place == label) {
      names.push_back(system_.machines[id].name.text);
    }
  }
  return names;
}

}  // namespace lunsen::crsm
