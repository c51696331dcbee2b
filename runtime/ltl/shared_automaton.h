#pragma once

#include <mutex>

#include "lunsen/runtime/ltl/automaton.h"
#include "lunsen/runtime/ltl/conditions.h"
#include "lunsen/runtime/lts/transform.h"

namespace lunsen::ltl {

/// An automaton that reads whole transitions: the position of the source, and then that of the
/// action. Any thread may call its methods.
class SharedAutomaton {
public:
  using StateId = Automaton::StateId;

  /// An action that the formula names. Any other only repeats a position, and so counts as silent.
  enum class ActionId : std::uint32_t { None = 0 };

  struct Move {
    StateId next;
    Conditions conditions;
  };

  struct Reaction {
    std::vector<Move> moves;
    /// Whether every run is accepted from here on.
    bool isDecisive = false;
  };

  SharedAutomaton(const Formula& formula, Renaming renaming, const Budget& budget);

  StateId initial() const { return automaton_.initial(); }
  const std::vector<Proposition>& propositions() const { return automaton_.propositions(); }
  /// The bits for fairness come after these.
  unsigned untilCount() const { return static_cast<unsigned>(automaton_.untilCount()); }
  unsigned pairCount() const { return static_cast<unsigned>(automaton_.pairCount()); }

  /// Those that the formula can tell from a silent step.
  std::vector<Label> namedAmong(const Labels& labels) const;

  /// Notes that the system has performed the visible action.
  ActionId meet(const std::string& action);
  Reaction reactionTo(StateId state, std::uint64_t truths, ActionId action);
  bool isTransient(StateId state);

  /// After a complete search: the actions that were met, if it followed every run of the system.
  std::optional<std::vector<std::string>> allActions() const;

private:
  std::optional<std::string> renamed(const std::string& action) const;
  ActionId idOf(const std::optional<std::string>& name) const;

  std::mutex lock_;
  Budget budget_;
  Automaton automaton_;
  Renaming renaming_;
  std::set<std::string> met_;
  bool followsEveryRun_ = true;
};

}  // namespace lunsen::ltl
