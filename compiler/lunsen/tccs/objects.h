#pragma once

#include "lunsen/compiler/types/types.h"

// How a variable of the source lies in registers. Each field has a register of its own, which has
// the indices of all the arrays around it: an array of records is a record of arrays.

namespace lunsen::tccs {

/// One register's share of a value.
struct Column {
  /// To be added to the name of the variable.
  std::string suffix;
  TypeId type = TypeId::Invalid;
  std::vector<TypeId> dimensions;
};

/// An element of one of the columns of a type, counted through all its dimensions.
struct CellOfColumn {
  std::size_t column = 0;
  std::size_t element = 0;
};

/// With `Codes`, each innermost element of an array, or else the whole value, is one cell that
/// holds its code. With `Leaves`, each leaf is a cell.
enum class Layout : std::uint8_t { Codes, Leaves };

std::vector<Column> columnsOf(const Types& types, TypeId type, Layout layout);

/// In the order of the leaves.
std::vector<CellOfColumn> cellsOf(const Types& types, TypeId type, Layout layout);

std::size_t elementCountOf(const Types& types, const Column& column);

/// What the cells hold for a value.
template <class AnyData>
typename AnyData::Value toCells(const AnyData& data, TypeId type, Layout layout,
                                typename AnyData::View value) {
  if (layout == Layout::Leaves) {
    return {value.begin(), value.end()};
  }
  const TypeId element = data.types().innermostOf(type);
  const std::size_t size = data.types()[element].leafCount;
  typename AnyData::Value cells;
  for (; !value.empty(); value = value.subspan(size)) {
    cells.push_back(data.encode(element, value.first(size)));
  }
  return cells;
}

template <class AnyData>
typename AnyData::Value fromCells(const AnyData& data, TypeId type, Layout layout,
                                  typename AnyData::View cells) {
  if (layout == Layout::Leaves) {
    return {cells.begin(), cells.end()};
  }
  typename AnyData::Value value;
  for (const auto& cell : cells) {
    value.append(data.decode(data.types().innermostOf(type), cell));
  }
  return value;
}

}  // namespace lunsen::tccs
