#pragma once

#include <limits>
#include <mutex>

#include <llvm/ADT/DenseMap.h>
#include <llvm/Support/Allocator.h>

#include "lunsen/runtime/network/network.h"

namespace lunsen {

/// The way to a network's processes, which all its move tables share.
class Gate {
public:
  /// Throws `CacheMiss` if it is closed.
  std::unique_lock<std::mutex> pass();
  void setOpen(bool isOpen) { isOpen_ = isOpen; }

private:
  std::mutex lock_;
  bool isOpen_ = true;
};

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

  /// The process is asked only through `gate`, so each thread can keep a table of its own.
  MoveTable(Process& process, const Network& network, Gate& gate);

  Local initial();

  Row row(Local local) { return isKnown(local) ? rows_[local] : learnRow(local); }

  std::uint32_t mark(Local local) {
    if (!isKnown(local)) {
      learnRow(local);
    }
    return marks_[local];
  }

  Local afterInput(Local local, const Entry& entry, Value value) {
    if (entry.targets != nullptr && entry.targets[value] != unknown) {
      return entry.targets[value];
    }
    return learnTarget(local, entry, value);
  }

private:
  static constexpr Local unknown = std::numeric_limits<Local>::max();

  bool isKnown(Local local) const { return local < rows_.size() && rows_[local].known; }
  Row learnRow(Local local);
  Local learnTarget(Local local, const Entry& entry, Value value);
  Local* denseTargetsFor(const Move& move);
  Local admit(Local local) const;

  Process* process_;
  const Network* network_;
  Gate* gate_;
  std::vector<Row> rows_;
  std::vector<std::uint32_t> marks_;
  llvm::BumpPtrAllocator arena_;
  llvm::DenseMap<std::pair<const Entry*, Value>, Local> sparseTargets_;
};

}  // namespace lunsen
