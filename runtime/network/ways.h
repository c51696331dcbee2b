#pragma once

#include <span>

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/STLFunctionalExtras.h>

#include "lunsen/runtime/network/move_table.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// The loops of one step have gone round more often than they may.
class EndlessStep : public LimitReached {
public:
  using LimitReached::LimitReached;
};

/// Follows every way through a chain of glued moves, depth first.
class Ways {
public:
  using Entry = MoveTable::Entry;
  using Stores = llvm::SmallDenseMap<std::uint32_t, Value, 8>;

  /// A glued move on the present way.
  struct Passage {
    Local local = 0;
    const Entry* entry = nullptr;
    /// What it has read or picked.
    Value input = 0;
    /// The end of the moves to be tried from `local`.
    const Entry* end = nullptr;
    /// The time at which the way came to `local`.
    std::uint64_t arrival = 0;
    /// What a write has replaced in the stores.
    std::optional<Value> replaced;
  };

  using Memory = llvm::function_ref<Value(CellId)>;
  /// Gets the local state in which a way ends. It may ask about that way.
  using Visitor = llvm::function_ref<void(Local)>;

  /// Tries the glued moves among `first`, which are moves of `local`. `memory` gives what the cells
  /// held before the step. `blocked` gets each local state at which a way has no move. Throws
  /// `EndlessStep`.
  void forEach(MoveTable& moves, Local local, std::span<const Entry> first, Memory memory,
               Visitor visit, Visitor blocked = {});

  std::span<const Passage> passages() const { return path_; }
  /// By cell, what the way has stored last.
  const Stores& stores() const { return stores_; }
  /// As `Step::picks` says.
  std::vector<std::uint32_t> picks() const;

private:
  /// Nothing if the move is shut.
  std::optional<Local> pass(Passage& passage, MoveTable& moves, Memory memory);
  void backtrack();

  std::vector<Passage> path_;
  Stores stores_;
  /// By choice, the time at which its `Offered` was last passed.
  llvm::DenseMap<std::uint32_t, std::uint64_t> lastOffer_;
  std::uint64_t time_ = 0;
  std::uint64_t rounds_ = 0;
};

}  // namespace lunsen
