#include "lunsen/compiler/lunsen/expand/memory_groups.h"

#include <llvm/ADT/IntEqClasses.h>

namespace lunsen::tccs {

MemoryGroups groupMemory(const Expansion& expansion) {
  const Program& program = expansion.program();
  llvm::IntEqClasses classes(static_cast<unsigned>(expansion.cells().size()));
  std::map<BlockId, CellId> firstCell;
  forEachAccess(program, [&](ThreadId /*thread*/, const Prefix& access) {
    const auto [first, last] = elementsTouched(program, access);
    for (std::size_t element = first; access.block && element < last; ++element) {
      const CellId cell = expansion.cellOf(access.target(), element);
      classes.join(indexOf(firstCell.try_emplace(*access.block, cell).first->second),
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
  return memory;
}

}  // namespace lunsen::tccs
