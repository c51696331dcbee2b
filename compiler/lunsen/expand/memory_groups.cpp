#include "lunsen/compiler/lunsen/expand/memory_groups.h"

#include <llvm/ADT/IntEqClasses.h>

namespace lunsen::tccs {
namespace {

llvm::IntEqClasses blocksTiedByElse(const Program& program) {
  llvm::IntEqClasses tied(static_cast<unsigned>(program.blocks.size()));
  for (const Agent& agent : program.agents) {
    const Prefix* const last =
        agent.arms.empty() || !agent.arms.back().prefix ? nullptr : &*agent.arms.back().prefix;
    if (last != nullptr && last->kind == Prefix::Kind::Otherwise) {
      for (const Arm& arm : agent.arms) {
        tied.join(indexOf(*last->block), indexOf(*arm.prefix->block));
      }
    }
  }
  return tied;
}

}  // namespace

MemoryGroups groupMemory(const Expansion& expansion) {
  const Program& program = expansion.program();
  llvm::IntEqClasses classes(static_cast<unsigned>(expansion.cells().size()));
  const llvm::IntEqClasses tied = blocksTiedByElse(program);
  const auto leaderOf = [&](BlockId block) {
    return idAt<BlockId>(tied.findLeader(indexOf(block)));
  };
  std::map<BlockId, CellId> firstCell;
  forEachAccess(program, [&](ThreadId /*thread*/, const Prefix& access) {
    const auto [first, last] = elementsTouched(program, access);
    for (std::size_t element = first; access.block && element < last; ++element) {
      const CellId cell = expansion.cellOf(access.target(), element);
      classes.join(indexOf(firstCell.try_emplace(leaderOf(*access.block), cell).first->second),
                   indexOf(cell));
    }
  });
  classes.compress();

  MemoryGroups memory{Table<GroupId, MemoryGroups::Group>(classes.getNumClasses())};
  for (const CellId cell : expansion.cells().ids()) {
    const auto group = idAt<GroupId>(classes[indexOf(cell)]);
    memory.groupOf.add(group);
    memory.positionOf.add(memory.groups[group].cells.size());
    memory.groups[group].cells.push_back(cell);
  }
  for (const auto& [block, cell] : firstCell) {
    MemoryGroups::Group& group = memory.groups[memory.groupOf[cell]];
    if (group.cells.size() > 1 && !group.block) {
      group.block = block;
    }
  }
  for (const BlockId block : program.blocks.ids()) {
    const auto first = firstCell.find(leaderOf(block));
    memory.groupOfBlock.add(
        first == firstCell.end() ? std::nullopt : std::optional(memory.groupOf[first->second]));
  }
  return memory;
}

}  // namespace lunsen::tccs
