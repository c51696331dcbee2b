#pragma once

#include <limits>

#include <llvm/ADT/DenseMap.h>
#include <llvm/Support/Allocator.h>

#include "lunsen/runtime/network/network.h"

namespace lunsen {

/// The moves of one process as flat tables, filled in as its local states are reached.
class MoveTable {
public:
  struct Entry : Move {
    /// For an input of few values, the target for each. Wider inputs go through a hash table.
    Local* targets = nullptr;
  };

  /// Entries never move, so a row may be held while the table grows.
  struct Row {
    const Entry* entries = nullptr;
    std::uint32_t size = 0;
    Status status = Status::Alive;
    bool known = false;

    const Entry* begin() const { return entries; }
    const Entry* end() const { return entries + size; }
  };

  MoveTable(Process& process, const Network& network);

  Local initial() { return admit(process_->initial()); }

  Row row(Local local) { return rows_[local].known ? rows_[local] : learnRow(local); }

  Local afterInput(Local local, const Entry& entry, Value value) {
    if (entry.targets != nullptr && entry.targets[value] != unknown) {
      return entry.targets[value];
    }
    return learnTarget(local, entry, value);
  }

private:
  static constexpr Local unknown = std::numeric_limits<Local>::max();

  Row learnRow(Local local);
  Local learnTarget(Local local, const Entry& entry, Value value);
  Local* denseTargetsFor(const Move& move);
  Local admit(Local local);

  Process* process_;
  const Network* network_;
  std::vector<Row> rows_;
  llvm::BumpPtrAllocator arena_;
  llvm::DenseMap<std::pair<const Entry*, Value>, Local> sparseTargets_;
};

}  // namespace lunsen
