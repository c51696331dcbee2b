#pragma once

#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/lower/snippets.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::crsm {

/// Where the code finds an integer. The slot holds how far it is above `low`.
struct Lodging {
  ts::SlotId slot{};
  Integer low = 0;
};

/// The guards, bounds, commands, messages and properties of a system, as the code of a transition
/// system. Each piece emits one state.
struct DataCode {
  struct Piece {
    ts::Target entry{};
    /// Of the value that it takes or gives.
    Lodging parcel;
  };

  /// The slot of a fault's value has room for the numbers this far from 0.
  static constexpr Integer widestCulprit = Integer{1} << 61;

  tccs::Program program;
  ts::System system;
  /// By the expression or command in the system.
  std::map<const void*, Piece> pieces;
  /// By machine, the cells of its variables, each with its number.
  Table<MachineId, std::vector<std::pair<std::size_t, Lodging>>> cells;
  /// Likewise, where properties see them as elements of an array.
  Table<MachineId, std::vector<std::pair<std::size_t, Lodging>>> gatheredCells;
  /// By label, how many machines are at it; and then how many with each index are.
  std::vector<Lodging> census;
  Interner<std::uint32_t, tccs::IndexedLabel> indexedLabels;
  /// The agent at which the code has stopped, and the value that its fault blames.
  Lodging lastAgent;
  Lodging culprit;
  Lodging rounds;
};

/// `system` must outlive the result, and stay where it is.
DataCode compileData(const System& system);

}  // namespace lunsen::crsm
