#include "lunsen/compiler/crsm/description.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {
namespace {

std::string situationOf(const MachineState& machine, Time now, const System& system) {
  const ControlState& state = system.states[machine.state];
  if (machine.isBusy) {
    return fmt::format("is busy with '{}'",
                       system.transitions[machine.offers.front().transition].text);
  }
  if (state.transitions.empty()) {
    return "has ended in " + state.name.text;
  }
  if (machine.offers.empty()) {
    return fmt::format("is in {}, where no guard is true", state.name.text);
  }
  std::vector<std::string> commands;
  for (const Offer& offer : machine.offers) {
    const bool hasClosed = machine.since + system.delta + offer.high < now;
    const char* const limit = offer.high == never ? "" : " in its interval";
    commands.push_back(fmt::format("'{}'{}", system.transitions[offer.transition].text,
                                   hasClosed ? " too late" : limit));
  }
  return fmt::format("waits in {} for {}", state.name.text, listed(commands, "or"));
}

}  // namespace

std::vector<Cell> cellsOf(const Machine& machine, const std::vector<Integer>& values,
                          const System& system) {
  const Types& types = system.declared.types;
  std::vector<Cell> cells;
  for (const checked::VariableId variable : machine.variables) {
    const checked::Variable& declared = system.declared.variables[variable];
    const std::size_t size = types[types.innermostOf(declared.type)].leafCount;
    const auto own = std::span(values).subspan(system.homes[variable].firstCell);
    for (std::size_t element = 0; element < declared.initial.size() / size; ++element) {
      const auto leaves = own.subspan(element * size, size);
      cells.push_back({variable, element, {leaves.begin(), leaves.end()}});
    }
  }
  return cells;
}

std::vector<Cell> changedCells(const Machine& machine, const std::vector<Integer>& before,
                               const std::vector<Integer>& after, const System& system) {
  std::vector<Cell> cells = cellsOf(machine, after, system);
  llvm::erase_if(cells, [&](const Cell& cell) {
    const std::size_t first =
        system.homes[cell.variable].firstCell + cell.element * cell.value.size();
    return std::equal(cell.value.begin(), cell.value.end(), &before[first]);
  });
  cells.shrink_to_fit();
  return cells;
}

NamedValue describeCell(const Cell& cell, const System& system) {
  const Types& types = system.declared.types;
  const checked::Variable& variable = system.declared.variables[cell.variable];
  return {elementName(types, variable.name.text, variable.type, cell.element),
          showValue(types, types.innermostOf(variable.type), cell.value)};
}

std::vector<NamedValue> describeCells(const std::vector<Cell>& cells, const System& system) {
  std::vector<NamedValue> values;
  values.reserve(cells.size());
  for (const Cell& cell : cells) {
    values.push_back(describeCell(cell, system));
  }
  return values;
}

std::vector<Standing> standingsIn(const Configuration& configuration, const System& system) {
  if (const std::optional<Fault>& fault = configuration.fault) {
    return {{indexOf(fault->machine), fault->range.location(), fault->range.oneLine(),
             fault->what(), true}};
  }
  std::vector<Standing> standings;
  for (const MachineId id : system.machines.ids()) {
    const MachineState& machine = configuration.machines[id];
    const ast::Name& state = system.states[machine.state].name;
    standings.push_back({indexOf(id), state.range.location(), state.text,
                         situationOf(machine, configuration.now, system)});
  }
  return standings;
}

}  // namespace lunsen::crsm
