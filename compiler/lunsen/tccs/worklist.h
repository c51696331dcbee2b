#pragma once

#include <optional>
#include <queue>

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// The agents that a data-flow analysis has yet to visit, in order of execution or against it.
///
/// Taking the first of them each time settles a loop before it goes on to what follows. But where
/// many edges lead back, it would start again for each. So an agent that has had a few visits waits
/// for the next sweep.
class Worklist {
public:
  enum class Direction { Forward, Backward };

  Worklist(std::size_t agents, Direction direction) : direction_(direction), entries_(agents) {}

  void add(AgentId agent);
  std::optional<AgentId> take();

private:
  struct Entry {
    bool isPending = false;
    std::uint32_t sweep = 0;
    /// In that sweep.
    std::uint32_t visits = 0;
  };

  /// A sweep, and a place in it.
  using Turn = std::pair<std::uint32_t, std::uint32_t>;

  /// Turns a place into the number of its agent, too.
  std::uint32_t placeOf(std::uint32_t agent) const {
    return direction_ == Direction::Forward ? agent : ~agent;
  }

  Direction direction_;
  Table<AgentId, Entry> entries_;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns_;
  std::uint32_t sweep_ = 0;
};

}  // namespace lunsen::tccs
