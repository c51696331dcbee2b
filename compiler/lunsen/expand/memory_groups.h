#pragma once

#include "lunsen/compiler/lunsen/expand/expansion.h"

namespace lunsen::tccs {

enum class GroupId : std::uint32_t {};

/// In basic CCS a step joins two agents at most, so the cells that one atomic block may touch must
/// live in one agent. An `else` depends on all the blocks beside it, so they count as one. Every
/// other cell is a group of its own.
struct MemoryGroups {
  struct Group {
    std::vector<CellId> cells;
    /// One of the blocks that tie the cells together.
    std::optional<BlockId> block;
  };

  Table<GroupId, Group> groups;
  Table<CellId, GroupId> groupOf;
  Table<CellId, std::size_t> positionOf;
  /// Nothing for a block that needs no memory.
  Table<BlockId, std::optional<GroupId>> groupOfBlock;
};

MemoryGroups groupMemory(const Expansion& expansion);

}  // namespace lunsen::tccs
