#include "lunsen/compiler/crsm/memory.h"

#include <fmt/format.h>

#include "lunsen/compiler/lunsen/tccs/faults.h"

namespace lunsen::crsm {

Memory::Memory(const System& system, Budget& budget)
    : system_(system),
      budget_(budget),
      code_(compileData(system)),
      interpreter_(code_.system, [&budget] { budget.check(); }),
      state_(code_.system.blank) {}

void Memory::load(MachineId machine, const std::vector<Integer>& cells) {
  machine_ = machine;
  for (const auto& [cell, lodging] : code_.cells[machine]) {
    set(lodging, cells[cell]);
  }
}

void Memory::beginCensus() {
  for (const Lodging count : code_.census) {
    set(count, 0);
  }
}

void Memory::enrol(MachineId machine, const std::vector<Integer>& cells,
                   std::optional<checked::LabelId> label) {
  load(machine, cells);
  for (const auto& [cell, lodging] : code_.gatheredCells[machine]) {
    set(lodging, cells[cell]);
  }
  if (!label) {
    return;
  }
  const auto count = [&](std::size_t mark) {
    set(code_.census[mark], get(code_.census[mark]) + 1);
  };
  count(indexOf(*label));
  if (const std::optional<Member>& member = system_.machines[machine].member) {
    count(system_.declared.labels.size() +
          code_.indexedLabels.find({indexOf(*label), {member->value}}).value());
  }
}

Integer Memory::valueOf(const checked::Expr& expr) {
  const DataCode::Piece& piece = code_.pieces.at(&expr);
  execute(piece);
  throwAnyFault();
  return get(piece.parcel);
}

void Memory::receive(const checked::Expr& target, Integer message, std::vector<Integer>& cells) {
  const DataCode::Piece& piece = code_.pieces.at(&target);
  set(piece.parcel, message);
  execute(piece);
  throwAnyFault();
  save(cells);
}

void Memory::run(const checked::Command& command, std::vector<Integer>& cells) {
  execute(code_.pieces.at(&command));
  save(cells);
  throwAnyFault();
}

Integer Memory::get(Lodging lodging) const {
  return static_cast<Integer>(code_.system.slots[lodging.slot].get(state_.data()) + lodging.low);
}

void Memory::set(Lodging lodging, Integer value) {
  code_.system.slots[lodging.slot].set(state_.data(), static_cast<Word>(value) - lodging.low);
}

void Memory::execute(const DataCode::Piece& piece) {
  budget_.spend(state_.size());
  set(code_.rounds, 0);
  interpreter_.run(piece.entry, state_, [&](Label, StateView after, std::span<const ts::Note>) {
    std::ranges::copy(after, state_.begin());
  });
}

void Memory::save(std::vector<Integer>& cells) const {
  for (const auto& [cell, lodging] : code_.cells[machine_]) {
    cells[cell] = get(lodging);
  }
}

void Memory::throwAnyFault() const {
  const tccs::Agent& last = code_.program.agents[idAt<tccs::AgentId>(get(code_.lastAgent))];
  if (!last.fault) {
    return;
  }
  const Integer value = get(code_.culprit);
  const SourceRange culprit = last.fault->culprit;
  if (std::abs(value) == DataCode::widestCulprit) {
    throw Fault(machine_, culprit,
                fmt::format("the value is too large, at '{}'", culprit.oneLine()));
  }
  throw Fault(machine_, culprit, describeFault(last, value, code_.program.types()));
}

}  // namespace lunsen::crsm
