#include "lunsen/runtime/network/move_table.h"

#include <stdexcept>

#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

std::unique_lock<std::mutex> Gate::pass() {
  if (!isOpen_) {
    throw CacheMiss();
  }
  return std::unique_lock(lock_);
}

MoveTable::MoveTable(Process& process, const Network& network, Gate& gate)
    : process_(&process), network_(&network), gate_(&gate) {}

Local MoveTable::initial() {
  const std::unique_lock guard = gate_->pass();
  return admit(process_->initial());
}

MoveTable::Row MoveTable::learnRow(Local local) {
  const std::unique_lock guard = gate_->pass();
  const LocalState state = process_->expand(local);
  auto* const entries = arena_.Allocate<Entry>(state.moves.size());
  Row row{.entries = entries, .status = state.status, .known = true};
  for (const Move& move : state.moves) {
    if (!move.takesInput()) {
      admit(move.target);
    }
    std::construct_at(entries + row.size++, Entry{move, denseTargetsFor(move)});
  }
  rows_.resize(std::max(rows_.size(), std::size_t{local} + 1));
  marks_.resize(rows_.size());
  rows_[local] = row;
  marks_[local] = state.mark;
  return row;
}

Local MoveTable::learnTarget(Local local, const Entry& entry, Value value) {
  Local& target = entry.targets != nullptr
                      ? entry.targets[value]
                      : sparseTargets_.try_emplace({&entry, value}, unknown).first->second;
  if (target == unknown) {
    const std::unique_lock guard = gate_->pass();
    target = admit(process_->afterInput(local, entry.alternative, value));
  }
  return target;
}

Local* MoveTable::denseTargetsFor(const Move& move) {
  constexpr std::uint64_t mostDenseValues = 64;
  if (move.kind != MoveKind::Read && move.kind != MoveKind::Receive) {
    return nullptr;
  }
  const std::uint64_t values = move.kind == MoveKind::Read
                                   ? network_->cells[move.cell()].valueCount
                                   : network_->channels[move.channel()].valueCount;
  if (values == 0 || values > mostDenseValues) {
    return nullptr;
  }
  auto* const targets = arena_.Allocate<Local>(values);
  std::uninitialized_fill_n(targets, values, unknown);
  return targets;
}

Local MoveTable::admit(Local local) const {
  // A local state that overflowed its field would pass for another, and hide behaviour.
  if (local >= process_->localStateBound()) {
    throw std::logic_error("a process has more local states than it declared");
  }

  return local;
}

}  // namespace lunsen
