#pragma once

#include "lunsen/runtime/space/search.h"

namespace lunsen {

/// A state space whose transitions remember which threads take them.
class RunGraph {
public:
  /// The threads that take a step together, in ascending order. The observer is no thread.
  enum class Team : std::uint32_t { Nobody = 0 };

  struct Arc {
    State target;
    Team team;
  };

  RunGraph() { teams_.intern({}); }

  void appendBatch(const Search& search);

  State stateCount() const { return static_cast<State>(offsets_.size() - 1); }
  std::span<const Arc> arcs(State state) const {
    return {arcs_.data() + offsets_[state], arcs_.data() + offsets_[state + 1]};
  }
  const std::vector<std::uint32_t>& membersOf(Team team) const { return teams_[team]; }

private:
  std::vector<std::size_t> offsets_{0};
  std::vector<Arc> arcs_;
  Interner<Team, std::vector<std::uint32_t>> teams_;
};

}  // namespace lunsen
