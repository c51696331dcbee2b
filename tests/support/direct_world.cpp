#include "lunsen/tests/support/direct_world.h"

namespace lunsen::tests::direct {

Place placeOf(const World& world, Path path, checked::VariableId variable) {
  while (!world.at(path).variables.contains(variable)) {
    if (world.at(path).references.contains(variable)) {
      return world.at(path).references.at(variable);
    }
    path.pop_back();
  }
  return {std::move(path), variable};
}

Channel channelOf(const World& world, Path path, checked::PortId port) {
  while (!world.at(path).ports.contains(port)) {
    path.pop_back();
  }
  return world.at(path).ports.at(port);
}

void requireRanges(const Types& types, const Place& place, const Datum& value) {
  for (const TypeId range : place.ranges) {
    require(types, range, value);
  }
}

std::vector<Element> elementsOf(const checked::Program& program, const Path& owner,
                                checked::VariableId variable) {
  const Types& types = program.types;
  std::vector<Element> elements{{{owner, variable}, program.variables[variable].type}};
  while (types[elements.front().type].isArray()) {
    for (const Element& row : std::exchange(elements, {})) {
      const Type& array = types[row.type];
      for (std::size_t part = 0; part < types.lengthOf(row.type); ++part) {
        Element& element = elements.emplace_back(row);
        element.place.parts.push_back(part);
        element.type = array.element;
        element.indices.push_back(show(types, array.index, valueAt(types, array.index, part)));
      }
    }
  }
  return elements;
}

}  // namespace lunsen::tests::direct
