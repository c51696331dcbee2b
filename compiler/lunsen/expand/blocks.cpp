#include "lunsen/compiler/lunsen/expand/blocks.h"

namespace lunsen::tccs {

BlockRunner::BlockRunner(Expansion& expansion) : network_(expansion.network()) {
  threads_.reserve(network_.processes.size());
  for (const std::shared_ptr<Process>& process : network_.processes) {
    threads_.emplace_back(*process, network_, gate_);
  }
}

void BlockRunner::forEachWay(ThreadId thread, Local local, std::uint32_t alternative,
                             Ways::Memory memory, Ways::Visitor visit, Ways::Visitor blocked) {
  MoveTable& moves = threads_[indexOf(thread)];
  const MoveTable::Row row = moves.row(local);
  const Ways::Entry* const arm = std::ranges::find(row, alternative, &Move::alternative);
  const Ways::Entry* const first = arm->kind == MoveKind::Otherwise ? row.begin() : arm;
  ways_.forEach(moves, local, {first, arm + 1}, memory, visit, blocked);
}

}  // namespace lunsen::tccs
