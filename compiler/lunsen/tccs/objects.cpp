#include "lunsen/compiler/lunsen/tccs/objects.h"

#include <fmt/format.h>

namespace lunsen::tccs {
namespace {

bool isOneCell(const Type& type, Layout layout) {
  return type.isScalar() || (layout == Layout::Codes && !type.isArray());
}

std::vector<Column> columnsOfTuple(const Types& types, const Type& tuple) {
  std::vector<Column> columns;
  for (std::size_t index = 0; index < tuple.parts.size(); ++index) {
    const std::string name = tuple.isRecord() ? tuple.fields[index] : std::to_string(index + 1);
    for (Column& column : columnsOf(types, tuple.parts[index], Layout::Leaves)) {
      column.suffix = fmt::format("_{}{}", name, column.suffix);
      columns.push_back(std::move(column));
    }
  }
  return columns;
}

std::vector<CellOfColumn> cellsOfTuple(const Types& types, const Type& tuple) {
  std::vector<CellOfColumn> cells;
  std::size_t firstColumn = 0;
  for (const TypeId part : tuple.parts) {
    for (const auto [column, element] : cellsOf(types, part, Layout::Leaves)) {
      cells.push_back({firstColumn + column, element});
    }
    firstColumn += columnsOf(types, part, Layout::Leaves).size();
  }
  return cells;
}

}  // namespace

std::vector<Column> columnsOf(const Types& types, TypeId type, Layout layout) {
  const Type& own = types[type];
  if (isOneCell(own, layout)) {
    return {{"", type}};
  }
  if (own.isTuple()) {
    return columnsOfTuple(types, own);
  }
  if (own.isSet() && own.leafCount == 1) {
    return {{"", own.tally}};
  }
  std::vector<Column> columns = columnsOf(types, own.isSet() ? own.tally : own.element, layout);
  for (Column& column : columns) {
    column.dimensions.insert(column.dimensions.begin(), own.index);
  }
  if (own.isQueue()) {
    columns.insert(columns.begin(), {"_size", own.tally});
  }
  return columns;
}

std::vector<CellOfColumn> cellsOf(const Types& types, TypeId type, Layout layout) {
  const Type& own = types[type];
  if (isOneCell(own, layout)) {
    return {{}};
  }
  if (own.isTuple()) {
    return cellsOfTuple(types, own);
  }
  const TypeId piece = own.isSet() ? own.tally : own.element;
  const std::vector<Column> columns = columnsOf(types, piece, layout);
  const std::vector<CellOfColumn> ofPiece = cellsOf(types, piece, layout);
  const std::size_t firstColumn = own.isQueue() ? 1 : 0;
  std::vector<CellOfColumn> cells(firstColumn);
  for (std::size_t index = 0; index < types.lengthOf(type); ++index) {
    for (const auto [column, element] : ofPiece) {
      cells.push_back(
          {firstColumn + column, index * elementCountOf(types, columns[column]) + element});
    }
  }
  return cells;
}

std::size_t elementCountOf(const Types& types, const Column& column) {
  std::size_t count = 1;
  for (const TypeId dimension : column.dimensions) {
    count *= types.valueCount(dimension);
  }
  return count;
}

}  // namespace lunsen::tccs
