#include "lunsen/compiler/lunsen/expand/local_table.h"

namespace lunsen::tccs {
namespace {

constexpr std::uint32_t groupSize = 128;

}  // namespace

/// A group is a range of ids and not of positions, which shift when a variable dies.
std::uint32_t LocalTable::intern(std::span<const Integer> state, const VariableSet& variables) {
  if (variables.size() <= groupSize) {
    return states_.intern(state);
  }
  const std::span<const Integer> values = state.subspan(1);
  std::vector<Integer> grouped{state.front()};
  for (std::size_t first = 0; first < values.size();) {
    const std::uint32_t group = indexOf(variables[first]) / groupSize;
    const std::size_t last = variables.rankOf(idAt<VarId>(std::size_t{group + 1} * groupSize));
    grouped.push_back(groups_.intern(values.subspan(first, last - first)));
    first = last;
  }
  return states_.intern(grouped);
}

void LocalTable::load(std::uint32_t local, const VariableSet& variables, Machine& machine) const {
  const std::span<const Integer> stored = states_[local].subspan(1);
  std::span<const Integer> values = variables.size() <= groupSize ? stored : stored.first(0);
  auto nextGroup = stored.begin();
  variables.forEach([&](VarId variable) {
    if (values.empty()) {
      values = groups_[static_cast<std::uint32_t>(*nextGroup++)];
    }
    machine.set(variable, values.front());
    values = values.subspan(1);
  });
}

}  // namespace lunsen::tccs
