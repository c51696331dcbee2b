#include "lunsen/tests/support/direct_values.h"

#include <algorithm>

namespace lunsen::tests::direct {
namespace {

TypeId typeOfPart(const Type& whole, std::size_t part) {
  return whole.isTuple() ? whole.parts[part] : whole.element;
}

/// Of a tuple or an array.
std::size_t partCount(const Types& types, TypeId type) {
  return types[type].isTuple() ? types[type].parts.size() : types.lengthOf(type);
}

/// Among the rows of its length. The first element is the least significant.
std::size_t rankOfRow(const Types& types, TypeId element, const std::vector<Datum>& row);

std::size_t rankOf(const Types& types, TypeId id, const Datum& value) {
  const Type& type = types[id];
  if (type.isScalar()) {
    return static_cast<std::size_t>(value.number - type.low);
  }
  if (type.isArray()) {
    return rankOfRow(types, type.element, value.parts);
  }
  std::size_t rank = 0;
  for (std::size_t part = 0; part < value.parts.size(); ++part) {
    const TypeId partType = typeOfPart(type, part);
    if (type.isTuple()) {
      rank = rank * types.valueCount(partType) + rankOf(types, partType, value.parts[part]);
    } else if (type.isSet()) {
      rank += std::size_t{1} << rankOf(types, partType, value.parts[part]);
    } else {
      // This counts the shorter queues.
      rank = rank * types.valueCount(partType) + 1;
    }
  }
  return type.isQueue() ? rank + rankOfRow(types, type.element, value.parts) : rank;
}

std::size_t rankOfRow(const Types& types, TypeId element, const std::vector<Datum>& row) {
  std::size_t rank = 0;
  for (std::size_t place = row.size(); place-- > 0;) {
    rank = rank * types.valueCount(element) + rankOf(types, element, row[place]);
  }
  return rank;
}

Datum rowAt(const Types& types, TypeId element, std::size_t length, std::size_t rank) {
  Datum row;
  while (row.parts.size() < length) {
    row.parts.push_back(valueAt(types, element, rank % types.valueCount(element)));
    rank /= types.valueCount(element);
  }
  return row;
}

Datum queueAt(const Types& types, TypeId element, std::size_t rank) {
  std::size_t length = 0;
  for (std::size_t alike = 1; rank >= alike; alike *= types.valueCount(element)) {
    rank -= alike;
    ++length;
  }
  return rowAt(types, element, length, rank);
}

Datum tupleAt(const Types& types, const std::vector<TypeId>& partTypes, std::size_t rank) {
  std::vector<Datum> parts(partTypes.size());
  for (std::size_t part = parts.size(); part-- > 0;) {
    parts[part] = valueAt(types, partTypes[part], rank % types.valueCount(partTypes[part]));
    rank /= types.valueCount(partTypes[part]);
  }
  return listOf(std::move(parts));
}

/// The lowest bit stands for the value of rank `first`.
void addMembers(const Types& types, TypeId element, std::size_t mask, std::size_t first,
                std::vector<Datum>& members) {
  for (std::size_t rank = first; mask != 0; ++rank, mask /= 2) {
    if (mask % 2 == 1) {
      members.push_back(valueAt(types, element, rank));
    }
  }
}

Integer takeLeaf(std::span<const Integer>& leaves) {
  const Integer leaf = leaves.front();
  leaves = leaves.subspan(1);
  return leaf;
}

Datum takeSet(const Types& types, TypeId type, std::span<const Integer>& leaves) {
  std::vector<Datum> members;
  for (std::size_t word = 0; word < types.lengthOf(type); ++word) {
    addMembers(types, types[type].element, takeLeaf(leaves), word * Types::bitsInWord, members);
  }
  return setOf(std::move(members));
}

std::vector<Integer> wordsOf(const Types& types, TypeId type, const Datum& set) {
  std::vector<Integer> words(types.lengthOf(type));
  for (const Datum& member : set.parts) {
    const std::size_t rank = rankOf(types, types[type].element, member);
    words[rank / Types::bitsInWord] += Integer{1} << (rank % Types::bitsInWord);
  }
  return words;
}

std::string bracketed(const Type& type, const std::string& text) {
  if (type.isTuple()) {
    return type.parts.empty() ? "" : '(' + text + ')';
  }
  return type.isQueue() ? '[' + text + ']' : '{' + text + '}';
}

}  // namespace

bool Datum::operator==(const Datum& other) const {
  return number == other.number && parts == other.parts;
}

std::strong_ordering Datum::operator<=>(const Datum& other) const {
  if (number != other.number) {
    return number <=> other.number;
  }
  return std::lexicographical_compare_three_way(parts.begin(), parts.end(), other.parts.begin(),
                                                other.parts.end());
}

Datum listOf(std::vector<Datum> parts) {
  return {0, std::move(parts)};
}

Datum setOf(std::vector<Datum> members) {
  std::sort(members.begin(), members.end());
  members.erase(std::unique(members.begin(), members.end()), members.end());
  return listOf(std::move(members));
}

bool fits(const Types& types, TypeId id, const Datum& value) {
  const Type& type = types[id];
  if (type.isScalar()) {
    // Constants never leave their type, and our threads are numbered in a way of their own.
    return type.kind != Type::Kind::Range || type.contains(value.number);
  }
  for (std::size_t part = 0; part < value.parts.size(); ++part) {
    if (!fits(types, typeOfPart(type, part), value.parts[part])) {
      return false;
    }
  }
  return !type.isQueue() || value.parts.size() <= types.lengthOf(id);
}

void require(const Types& types, TypeId type, const Datum& value) {
  if (!fits(types, type, value)) {
    throw Fault{};
  }
}

std::size_t positionIn(const Types& types, TypeId type, const Datum& value) {
  require(types, type, value);
  return rankOf(types, type, value);
}

Datum valueAt(const Types& types, TypeId id, std::size_t position) {
  const Type& type = types[id];
  if (type.isScalar()) {
    return {type.low + static_cast<Wide>(position)};
  }
  if (type.isTuple()) {
    return tupleAt(types, type.parts, position);
  }
  if (type.isArray()) {
    return rowAt(types, type.element, types.lengthOf(id), position);
  }
  if (type.isQueue()) {
    return queueAt(types, type.element, position);
  }
  std::vector<Datum> members;
  addMembers(types, type.element, position, 0, members);
  return setOf(std::move(members));
}

Datum firstValueOf(const Types& types, TypeId type) {
  return valueAt(types, type, 0);
}

std::vector<Datum> valuesOf(const Types& types, TypeId type) {
  std::vector<Datum> values;
  while (values.size() < types.valueCount(type)) {
    values.push_back(valueAt(types, type, values.size()));
  }
  return values;
}

std::vector<Datum> membersOf(const Types& types, TypeId setType, const Datum& set) {
  std::vector<Datum> members = set.parts;
  std::ranges::sort(members, {}, [&](const Datum& member) {
    return rankOf(types, types[setType].element, member);
  });
  return members;
}

Datum takeValue(const Types& types, TypeId id, std::span<const Integer>& leaves) {
  const Type& type = types[id];
  if (type.isScalar()) {
    return {takeLeaf(leaves)};
  }
  if (type.isSet()) {
    return takeSet(types, id, leaves);
  }
  const std::size_t places = partCount(types, id);
  const std::size_t used = type.isQueue() ? static_cast<std::size_t>(takeLeaf(leaves)) : places;
  Datum value;
  for (std::size_t part = 0; part < places; ++part) {
    value.parts.push_back(takeValue(types, typeOfPart(type, part), leaves));
  }
  value.parts.resize(used);
  return value;
}

std::vector<Integer> leavesOf(const Types& types, TypeId id, const Datum& value) {
  const Type& type = types[id];
  if (type.isScalar()) {
    return {static_cast<Integer>(value.number)};
  }
  if (type.isSet()) {
    return wordsOf(types, id, value);
  }
  std::vector<Integer> leaves;
  std::vector<Datum> parts = value.parts;
  if (type.isQueue()) {
    leaves.push_back(std::ssize(parts));
    parts.resize(types.lengthOf(id), firstValueOf(types, type.element));
  }
  for (std::size_t part = 0; part < parts.size(); ++part) {
    std::ranges::copy(leavesOf(types, typeOfPart(type, part), parts[part]),
                      std::back_inserter(leaves));
  }
  return leaves;
}

std::string show(const Types& types, TypeId id, const Datum& value, Spacing spacing) {
  const Type& type = types[id];
  if (type.isScalar()) {
    const auto number = static_cast<Integer>(value.number);
    return type.isNumeric() ? std::to_string(number) : type.constants[number];
  }
  const std::string blank = spacing == Spacing::Loose && !type.isPlain ? " " : "";
  const std::vector<Datum> parts = type.isSet() ? membersOf(types, id, value) : value.parts;
  std::string text;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    text += part == 0 ? "" : ',' + blank;
    text += type.isRecord() ? type.fields[part] + ':' + blank : "";
    text += show(types, typeOfPart(type, part), parts[part], spacing);
  }
  return bracketed(type, text);
}

}  // namespace lunsen::tests::direct
