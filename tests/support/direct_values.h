#pragma once

#include <compare>

#include "lunsen/compiler/lunsen/check/program.h"

/// A direct semantics of Lunsen. It shares the checked syntax tree with the compiler, and no more.
namespace lunsen::tests::direct {

/// A scalar is a number, and anything else is a list of parts. A queue lists only what it holds,
/// and a set its members, sorted. So a value looks the same in every type that has it.
struct Datum {
  Wide number = 0;
  std::vector<Datum> parts;

  bool operator==(const Datum& other) const;
  std::strong_ordering operator<=>(const Datum& other) const;
};

/// Thrown where the language says that a thread faults.
struct Fault {};

Datum listOf(std::vector<Datum> parts);
Datum setOf(std::vector<Datum> members);

/// Throws `Fault` if the type does not have the value.
void require(const Types& types, TypeId type, const Datum& value);
bool fits(const Types& types, TypeId id, const Datum& value);

/// The position of a value in its type. Throws `Fault` if it is not there.
std::size_t positionIn(const Types& types, TypeId type, const Datum& value);
Datum valueAt(const Types& types, TypeId id, std::size_t position);
Datum firstValueOf(const Types& types, TypeId type);

/// All the values of a small type, in order.
std::vector<Datum> valuesOf(const Types& types, TypeId type);

/// In the order of their type.
std::vector<Datum> membersOf(const Types& types, TypeId setType, const Datum& set);

/// Takes one value off the front of `leaves`.
Datum takeValue(const Types& types, TypeId id, std::span<const Integer>& leaves);
std::vector<Integer> leavesOf(const Types& types, TypeId id, const Datum& value);

enum class Spacing { Tight, Loose };

std::string show(const Types& types, TypeId id, const Datum& value,
                 Spacing spacing = Spacing::Tight);

}  // namespace lunsen::tests::direct
