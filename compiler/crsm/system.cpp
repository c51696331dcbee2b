#include "lunsen/compiler/crsm/system.h"

namespace lunsen::crsm {
namespace {

/// Where its index begins, if it has one.
std::optional<std::size_t> bracketIn(std::string_view action) {
  const std::size_t place = action.find_first_of("[!");
  return place != std::string_view::npos && action[place] == '[' ? std::optional(place)
                                                                 : std::nullopt;
}

}  // namespace

bool standsFor(std::string_view name, std::string action) {
  if (const std::optional<std::size_t> bracket = bracketIn(action); bracket && !bracketIn(name)) {
    action.erase(*bracket, action.find(']') + 1 - *bracket);
  }
  return name.ends_with('!') ? action.starts_with(name) : action == name;
}

std::string System::actionOn(ChannelId id, std::optional<Integer> value) const {
  const Channel& channel = channels[id];
  return channel.name + "!" + (value ? declared.types.show(channel.type, *value) : "");
}

Home System::homeOf(checked::VariableId variable, std::size_t leaf) const {
  if (const auto gathering = gatherings.find(variable); gathering != gatherings.end()) {
    const std::size_t size = declared.variables[gathering->second.front()].initial.size();
    variable = gathering->second[leaf / size];
    leaf %= size;
  }
  return {homes[variable].machine, homes[variable].firstCell + leaf};
}

std::vector<checked::LabelId> System::labelsOf(const Machine& machine) const {
  std::vector<checked::LabelId> labels;
  for (const StateId state : machine.states) {
    labels.push_back(states[state].label);
    for (const TransitionId id : states[state].transitions) {
      if (const std::optional<checked::LabelId> activity = transitions[id].label) {
        labels.push_back(*activity);
      }
    }
  }
  return labels;
}

}  // namespace lunsen::crsm
