#include "lunsen/compiler/lunsen/expand/items.h"

namespace lunsen::tccs {
namespace {

/// How many of the register's elements each item has.
std::size_t shareOfItem(const Register& column, const Program& program) {
  const Types& types = program.types();
  const Column items{.dimensions = types.dimensionsOf(program.objects[column.object].type)};
  return column.initial.size() / elementCountOf(types, items);
}

}  // namespace

Item itemOf(CellId cell, const Expansion& expansion) {
  const Program& program = expansion.program();
  const auto [id, index] = expansion.cells()[cell];
  const Register& column = program.registers[id];
  return {column.object,
          (index - program.types()[column.index].low) / shareOfItem(column, program)};
}

std::string nameOf(Item item, const Program& program) {
  const Object& object = program.objects[item.object];
  return elementName(program.types(), object.name, object.type, item.element);
}

Leaves valueOf(Item item, const Expansion& expansion, CellReader read) {
  const Program& program = expansion.program();
  const Types& types = program.types();
  const Object& object = program.objects[item.object];
  const TypeId type = types.innermostOf(object.type);
  Leaves cells;
  for (const auto [number, element] : cellsOf(types, type, object.layout)) {
    const RegisterId id = object.registerAt(number);
    const Register& column = program.registers[id];
    const CellId cell = expansion.cellOf(id, item.element * shareOfItem(column, program) + element);
    cells.push_back(types[column.type].low + read(cell));
  }
  return fromCells(Calculator(types), type, object.layout, cells);
}

NamedValue describe(Item item, const Expansion& expansion, CellReader read) {
  const Program& program = expansion.program();
  const TypeId type = program.types().innermostOf(program.objects[item.object].type);
  return {nameOf(item, program), showValue(program.types(), type, valueOf(item, expansion, read))};
}

NamedValue describe(Item item, const Expansion& expansion, const Snapshot& snapshot) {
  return describe(item, expansion, [&](CellId cell) { return snapshot.valueOf(cell); });
}

}  // namespace lunsen::tccs
