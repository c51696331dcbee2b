#include "lunsen/compiler/crsm/source_map.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/description.h"
#include "lunsen/compiler/crsm/observation.h"

namespace lunsen::crsm {

std::vector<std::string> MachineSourceMap::instants() const {
  std::vector<std::string> decimals;
  llvm::transform(own_.instants(), std::back_inserter(decimals), showTime);
  return decimals;
}

std::optional<std::string> MachineSourceMap::instantOf(StateView state) const {
  return own_.instants().empty() ? std::nullopt
                                 : std::optional(showTime(ConfigurationCodes::timeOf(state)));
}

std::vector<Event> MachineSourceMap::describe(StateView state, const Step& step) {
  if (const std::uint32_t thread = step.choices.front().thread; thread == system_.machines.size()) {
    return {{.kind = Event::Kind::Bookkeeping,
             .thread = thread,
             .action = std::string(step.label == Label::Tau ? "" : tickAction)}};
  }
  const Configuration before = own_.unpack(state);
  const Configuration after = own_.unpack(step.target);
  std::vector<Event> events;
  events.reserve(step.choices.size());
  for (const Choice& choice : step.choices) {
    events.push_back(eventOf(idAt<TransitionId>(choice.alternative), before, after));
  }
  if (step.label != Label::Tau) {
    events.front().action = own_.labels()[step.label];
  }
  return events;
}

Event MachineSourceMap::eventOf(TransitionId id, const Configuration& before,
                                const Configuration& after) const {
  const Transition& transition = system_.transitions[id];
  const MachineId machine = transition.machine;
  const bool starts = transition.isInternal() && !before.machines[machine].isBusy;
  const std::vector<Cell> changes =
      changedCells(system_.machines[machine], before.machines[machine].cells,
                   after.machines[machine].cells, system_);
  return {.thread = indexOf(machine),
          .location = transition.range.location(),
          .statement = starts
                           ? "starts " + transition.text
                           : transition.text + " -> " + system_.states[transition.target].name.text,
          .extents = {{transition.range.begin, transition.range.end}},
          .changes = describeCells(changes, system_)};
}

std::vector<std::string> MachineSourceMap::threadNames() const {
  std::vector<std::string> names;
  for (const Machine& machine : system_.machines) {
    names.push_back(machine.name.text);
  }
  names.emplace_back("(time)");
  return names;
}

std::vector<Standing> MachineSourceMap::standings(StateView state) {
  return standingsIn(own_.unpack(state), system_);
}

std::vector<VariableGroup> MachineSourceMap::variables(StateView state) {
  const Configuration configuration = own_.unpack(state);
  VariableGroup group{system_.name};
  for (const MachineId id : system_.machines.ids()) {
    const Machine& machine = system_.machines[id];
    const MachineState& own = configuration.machines[id];
    group.values.push_back(
        {machine.name.text, own.isBusy ? system_.transitions[own.offers.front().transition].text
                                       : system_.states[own.state].name.text});
    for (const auto& [name, value] : describeCells(cellsOf(machine, own.cells, system_), system_)) {
      group.values.push_back({fmt::format("{}.{}", machine.name.text, name), value});
    }
  }
  return {group};
}

std::vector<std::string> MachineSourceMap::grounds(StateView state, Proposition proposition) {
  return groundsOf(system_.declared, proposition, Observation(own_.unpack(state), system_));
}

}  // namespace lunsen::crsm
