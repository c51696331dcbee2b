#pragma once

#include <map>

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

/// A command under way. With no command, it is one silent step.
struct Task {
  const checked::Command* command = nullptr;
  std::size_t phase = 0;
  /// What a receive has got, or the results of a call.
  std::vector<Datum> held;
  /// In a call, the procedure that runs now, which a tail call changes.
  checked::ProcedureId running{};

  auto operator<=>(const Task&) const = default;
};

struct Thread {
  std::vector<Task> stack;
  /// What the top task has read so far. It is evaluated again from these after each read.
  std::vector<Datum> reads;
  bool faulted = false;
  std::map<checked::VariableId, std::vector<Datum>> variables;
  std::map<checked::PortId, Channel> ports;

  auto operator<=>(const Thread&) const = default;
};

using World = std::map<Path, Thread>;

/// No procedure is active twice in one line of threads, so the nearest owner of a name is the one.
template <class AnyWorld, class Member, class Id>
auto& lookUp(AnyWorld& world, Path path, Member member, Id id) {
  while (!(world.at(path).*member).contains(id)) {
    path.pop_back();
  }
  return (world.at(path).*member).at(id);
}

}  // namespace lunsen::tests::direct
