#include "lunsen/compiler/types/types.h"

#include <algorithm>

#include <fmt/format.h>

#include "lunsen/compiler/types/time.h"

namespace lunsen {

using Kind = Type::Kind;

std::optional<Integer> Type::find(std::string_view constant) const {
  const auto found = std::ranges::find(constants, constant);
  return found == constants.end() ? std::nullopt : std::optional(found - constants.begin());
}

Types::Types() {
  add({});
  tuple({});
  enumeration("boolean", {"false", "true"}, false);
  add({.kind = Kind::Number, .ordered = true});
  add({.kind = Kind::RealTime, .ordered = true, .high = latestTime});
}

TypeId Types::enumeration(std::string name, std::vector<std::string> constants, bool ordered) {
  const auto last = static_cast<Integer>(constants.size()) - 1;
  Type type{.kind = Kind::Enumeration,
            .name = std::move(name),
            .constants = std::move(constants),
            .ordered = ordered,
            .high = last};
  return type.name.empty() ? intern(std::move(type)) : add(std::move(type));
}

TypeId Types::range(Integer low, Integer high) {
  return intern({.kind = Kind::Range, .ordered = true, .low = low, .high = high});
}

TypeId Types::tuple(std::vector<TypeId> parts) {
  std::uint64_t count = 1;
  std::uint64_t leaves = 0;
  for (const TypeId part : parts) {
    if (part == TypeId::Invalid) {
      return TypeId::Invalid;
    }
    count = std::min(count * valueCount(part), mostValues + 1);
    leaves += (*this)[part].leafCount;
  }
  return intern({.kind = Kind::Tuple,
                 .high = static_cast<Integer>(count) - 1,
                 .parts = std::move(parts),
                 .leafCount = leaves});
}

TypeId Types::array(std::vector<TypeId> dimensions, TypeId element) {
  if (const Type& inner = (*this)[element]; inner.kind == Kind::Array) {
    dimensions.insert(dimensions.end(), inner.parts.begin(), inner.parts.end());
    element = inner.element;
  }
  return intern({.kind = Kind::Array, .parts = std::move(dimensions), .element = element});
}

TypeId Types::indexType(std::vector<TypeId> dimensions) {
  return dimensions.size() == 1 ? dimensions.front() : tuple(std::move(dimensions));
}

TypeId Types::add(Type type) {
  types_.push_back(std::move(type));
  return idAt<TypeId>(types_.size() - 1);
}

TypeId Types::intern(Type type) {
  const Key key{type.kind, type.constants, type.ordered, type.low,
                type.high, type.parts,     type.element};
  const auto [entry, isNew] = unnamed_.try_emplace(key);
  if (isNew) {
    entry->second = add(std::move(type));
  }
  return entry->second;
}

std::uint64_t Types::valueCount(TypeId id) const {
  const Type& type = (*this)[id];
  const Wide count = Wide{type.high} - type.low + 1;
  const bool tooMany = type.kind == Kind::Number || count > mostValues;
  return tooMany ? mostValues + 1 : static_cast<std::uint64_t>(count);
}

bool Types::compatible(TypeId left, TypeId right) const {
  if (left == right || left == TypeId::Invalid || right == TypeId::Invalid) {
    return true;
  }
  const Type& first = (*this)[left];
  const Type& second = (*this)[right];
  if (first.isTuple() && second.isTuple()) {
    return std::ranges::equal(first.parts, second.parts,
                              [&](TypeId one, TypeId other) { return compatible(one, other); });
  }
  return first.isNumeric() && second.isNumeric();
}

TypeId Types::widened(TypeId id) {
  const Type& type = (*this)[id];
  if (!type.isTuple()) {
    return type.isNumeric() ? TypeId::Number : id;
  }
  std::vector<TypeId> parts;
  for (const TypeId part : type.parts) {
    parts.push_back(widened(part));
  }
  return tuple(std::move(parts));
}

Integer Types::pack(TypeId tuple, std::span<const Integer> parts) const {
  Integer code = 0;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const TypeId type = (*this)[tuple].parts[index];
    code = code * static_cast<Integer>(valueCount(type)) + (parts[index] - (*this)[type].low);
  }
  return code;
}

Integer Types::part(TypeId tuple, Integer value, std::size_t index) const {
  const std::vector<TypeId>& parts = (*this)[tuple].parts;
  for (std::size_t later = index + 1; later < parts.size(); ++later) {
    value /= static_cast<Integer>(valueCount(parts[later]));
  }
  return (*this)[parts[index]].low + value % static_cast<Integer>(valueCount(parts[index]));
}

std::string Types::describe(TypeId id) const {
  const Type& type = (*this)[id];
  std::vector<std::string> parts;
  for (const TypeId part : type.parts) {
    const bool bracketed = type.isTuple() && (*this)[part].kind != Kind::Enumeration;
    parts.push_back(bracketed ? "(" + describe(part) + ")" : describe(part));
  }
  switch (type.kind) {
    case Kind::Enumeration:
      return type.name.empty() ? fmt::format("{}{{{}}}", type.ordered ? "ordered " : "",
                                             fmt::join(type.constants, ", "))
                               : type.name;
    case Kind::Range:
      return fmt::format("{}..{}", type.low, type.high);
    case Kind::Number:
      return "number";
    case Kind::RealTime:
      return "time";
    case Kind::Tuple:
      return parts.empty() ? "unit" : fmt::format("{}", fmt::join(parts, " * "));
    case Kind::Array:
      return fmt::format("array[{}] of {}", fmt::join(parts, ", "), describe(type.element));
    case Kind::Invalid:
      break;
  }
  return "?";
}

std::string Types::show(TypeId id, Integer value) const {
  const Type& type = (*this)[id];
  if (type.kind == Kind::Enumeration) {
    return type.constants[value];
  }
  if (!type.isTuple()) {
    return id == TypeId::RealTime ? showTime(value) : std::to_string(value);
  }
  std::vector<std::string> parts;
  for (std::size_t index = 0; index < type.parts.size(); ++index) {
    parts.push_back(show(type.parts[index], part(id, value, index)));
  }
  return fmt::format("({})", fmt::join(parts, ","));
}

std::string Types::showElement(const std::string& name, TypeId index, Integer value) const {
  if (index == TypeId::Unit) {
    return name;
  }
  const std::string shown = show(index, value);
  const bool bracketed = (*this)[index].isTuple();
  return fmt::format("{}[{}]", name, bracketed ? shown.substr(1, shown.size() - 2) : shown);
}

}  // namespace lunsen
