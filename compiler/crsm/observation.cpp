#include "lunsen/compiler/crsm/observation.h"

namespace lunsen::crsm {

std::optional<checked::LabelId> labelAt(const MachineState& machine, const System& system) {
  return machine.isBusy ? system.transitions[machine.offers.front().transition].label
                        : system.states[machine.state].label;
}

Integer Observation::read(checked::VariableId variable, std::size_t leaf) const {
  const auto [machine, cell] = system_.homeOf(variable, leaf);
  return configuration_.machines[machine].cells[cell];
}

std::vector<std::string> Observation::namesAt(checked::LabelId label,
                                              const checked::LabelIndex& index) const {
  std::vector<std::string> names;
  for (const MachineId id : system_.machines.ids()) {
    const std::optional<Member>& member = system_.machines[id].member;
    const bool isMeant = index.leaves.empty() || (member && member->value == index.leaves.front());
    if (isMeant && labelAt(configuration_.machines[id], system_) == label) {
      names.push_back(system_.machines[id].name.text);
    }
  }
  return names;
}

}  // namespace lunsen::crsm
