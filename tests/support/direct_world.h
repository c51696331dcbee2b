#pragma once

#include <map>
#include <set>

#include "lunsen/tests/support/direct_values.h"

namespace lunsen::tests::direct {

/// A thread is known by the branches that lead to it from the program's own.
using Path = std::vector<std::size_t>;

struct Channel {
  Path owner;
  checked::PortId port{};
  std::size_t element = 0;

  auto operator<=>(const Channel&) const = default;
};

/// A variable, or a part of one.
struct Place {
  Path owner;
  checked::VariableId variable{};
  std::vector<std::size_t> parts;
  /// Behind a `ref` whose range is not that of its argument: what a value must fit.
  std::set<TypeId> ranges;

  auto operator<=>(const Place&) const = default;
};

/// A command under way. With no command, it is one silent step.
struct Task {
  const checked::Command* command = nullptr;
  std::size_t phase = 0;
  /// What a receive has got, the results of a call, or what a `for` has still to run over.
  std::vector<Datum> held;
  /// In a call, the procedure that runs now, which a tail call changes.
  checked::ProcedureId running{};
  bool isIdle = false;

  auto operator<=>(const Task&) const = default;
};

struct Thread {
  std::vector<Task> stack;
  /// What the top task has read so far. It is evaluated again from these after each read.
  std::vector<Datum> reads;
  bool faulted = false;
  std::map<checked::VariableId, Datum> variables;
  std::map<checked::VariableId, Place> references;
  std::map<checked::PortId, Channel> ports;

  auto operator<=>(const Thread&) const = default;
};

using World = std::map<Path, Thread>;

/// No procedure is active twice in one line of threads, so the nearest owner of a name is the one.
Place placeOf(const World& world, Path path, checked::VariableId variable);
Channel channelOf(const World& world, Path path, checked::PortId port);

/// The queue is too short for the index. Only the step that reads or writes can find that out.
struct PastTheEnd : Fault {};

template <class AnyWorld>
auto& contentOf(AnyWorld& world, const Place& place) {
  auto* content = &world.at(place.owner).variables.at(place.variable);
  for (const std::size_t part : place.parts) {
    if (part >= content->parts.size()) {
      throw PastTheEnd{};
    }
    content = &content->parts[part];
  }
  return *content;
}

void requireRanges(const Types& types, const Place& place, const Datum& value);

struct Element {
  Place place;
  TypeId type{};
  /// As an action shows them.
  std::vector<std::string> indices;
};

/// Through the outermost array dimensions, row by row. Any other variable is its one element.
std::vector<Element> elementsOf(const checked::Program& program, const Path& owner,
                                checked::VariableId variable);

}  // namespace lunsen::tests::direct
