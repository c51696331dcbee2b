#pragma once

#include <llvm/ADT/BitVector.h>

#include "lunsen/compiler/gcl/machine.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::gcl {

/// Sets of shared variables.
struct Footprint {
  llvm::BitVector reads;
  llvm::BitVector writes;

  /// The first line of Definition 9.
  bool interferesWith(const Footprint& other) const {
    return writes.anyCommon(other.reads) || writes.anyCommon(other.writes) ||
           reads.anyCommon(other.writes);
  }

  void add(const Footprint& other) {
    reads |= other.reads;
    writes |= other.writes;
  }
};

/// From each point to where its process goes next, and to where the one that it spawns begins.
Graph flowOf(const Program& program);
/// Apart from cycles, each stands after all that it leads to. `components` are those of the flow.
std::vector<PointId> pointsFromTheEnd(const Components& components);

Footprint footprintOf(const Command& command, const Program& program);
/// For a fault, all that the process might have done there.
Footprint footprintOf(const Move& move, const Program& program);
Footprint footprintAt(PointId point, const Program& program);
/// By point, all that a process there, or any that it spawns, may ever do.
Table<PointId, Footprint> futuresOf(const Program& program);

}  // namespace lunsen::gcl
