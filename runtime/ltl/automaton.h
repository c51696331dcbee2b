#pragma once

#include <map>
#include <set>

#include "lunsen/runtime/ltl/formula.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::ltl {

/// What is true at one position of a run.
struct Letter {
  /// A bit for each of `Automaton::propositions`.
  std::uint64_t truths = 0;
  /// Null at a state.
  const std::string* action = nullptr;
};

/// A generalised Büchi automaton, built as it is run. A state is the set of subformulas that the
/// rest of the run must satisfy. A run is accepted if no "until" is put off for ever.
///
/// A conjunct `G F p -> G F q` would double the states. It becomes a Streett pair instead: a run
/// that requests it infinitely often, by `p`, must also grant it infinitely often, by `q`.
class Automaton {
public:
  /// `Satisfied` is the empty set, from which every run is accepted.
  enum class StateId : std::uint32_t { Satisfied = 0 };

  struct Move {
    StateId next;
    /// A bit for each "until".
    std::uint64_t putOff = 0;

    auto operator<=>(const Move&) const = default;
  };

  /// A bit for each Streett pair.
  struct PairBits {
    std::uint64_t requests = 0;
    std::uint64_t grants = 0;
  };

  /// Throws `LimitReached` for more than 64 "until"s or propositions.
  Automaton(const Formula& formula, Budget& budget);

  StateId initial() const { return initial_; }
  const std::vector<Proposition>& propositions() const { return propositions_; }
  const std::vector<std::string>& actions() const { return actions_; }
  std::size_t untilCount() const { return untilBits_.size(); }
  std::size_t pairCount() const { return pairs_.size(); }

  /// Their order does not depend on which states were met before.
  std::vector<Move> moves(StateId state, Letter letter);
  PairBits pairsAt(Letter letter);

  /// Whether no accepted run can stay in the state or come back to it for ever.
  bool isTransient(StateId state) const;

private:
  enum class NodeId : std::uint32_t {};

  /// A subformula with negation pushed down to the atoms.
  struct Node {
    Formula::Kind kind;
    std::vector<NodeId> operands;
    bool negated = false;
    std::string action;
    std::uint64_t truthBit = 0;

    auto operator<=>(const Node&) const = default;
  };

  struct Way {
    std::set<NodeId> later;
    std::uint64_t putOff = 0;

    auto operator<=>(const Way&) const = default;
  };
  using Ways = std::set<Way>;

  /// `F G calm | G F g1 | G F g2 ...`, where none of those has a temporal operator.
  struct Pair {
    NodeId calm;
    std::vector<NodeId> grants;
  };

  NodeId normalise(const Formula& formula, bool negated);
  std::vector<NodeId> operandsUnder(Formula::Kind kind, NodeId id) const;
  std::set<NodeId> strictPartsOf(const std::set<NodeId>& wholes) const;
  std::optional<NodeId> letterUnder(Formula::Kind outer, NodeId id) const;
  std::optional<Pair> asPair(NodeId id) const;
  Ways waysToMeet(NodeId id, Letter letter);
  Ways both(const Ways& left, const Ways& right);

  Budget& budget_;
  Interner<NodeId, Node> nodes_;
  std::map<NodeId, std::uint64_t> untilBits_;
  std::vector<Proposition> propositions_;
  std::vector<std::string> actions_;
  std::vector<Pair> pairs_;
  Interner<StateId, std::set<NodeId>> states_;
  StateId initial_ = StateId::Satisfied;
};

}  // namespace lunsen::ltl
