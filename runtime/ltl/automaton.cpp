#include "lunsen/runtime/ltl/automaton.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::ltl {
namespace {

using Kind = Formula::Kind;

constexpr std::size_t mostBits = 64;

Kind dualOf(Kind kind) {
  switch (kind) {
    case Kind::And:
      return Kind::Or;
    case Kind::Or:
      return Kind::And;
    case Kind::Until:
      return Kind::Release;
    case Kind::Release:
      return Kind::Until;
    default:
      return kind;
  }
}

std::uint64_t bit(std::size_t index) {
  if (index >= mostBits) {
    throw LimitReached("an LTL formula may have at most 64 predicates and 64 eventualities");
  }
  return std::uint64_t{1} << index;
}

}  // namespace

Automaton::Automaton(const Formula& formula, Budget& budget) : budget_(budget) {
  std::set<NodeId> conjuncts;
  for (const NodeId conjunct : operandsUnder(Kind::And, normalise(formula, false))) {
    if (std::optional<Pair> pair = pairs_.size() < mostBits ? asPair(conjunct) : std::nullopt) {
      pairs_.push_back(std::move(*pair));
    } else {
      conjuncts.insert(conjunct);
    }
  }
  states_.intern({});
  initial_ = states_.intern(conjuncts);
  conjuncts.merge(strictPartsOf(conjuncts));
  for (const NodeId id : conjuncts) {
    if (nodes_[id].kind == Kind::Until) {
      untilBits_.emplace(id, bit(untilBits_.size()));
    }
  }
}

Automaton::NodeId Automaton::normalise(const Formula& formula, bool negated) {
  if (formula.kind == Kind::Not) {
    return normalise(formula.operands.front(), !negated);
  }
  Node node{.kind = negated ? dualOf(formula.kind) : formula.kind, .action = formula.action};
  node.negated = negated && formula.kind >= Kind::Action;
  for (const Formula& operand : formula.operands) {
    node.operands.push_back(normalise(operand, negated));
  }
  if (formula.kind == Kind::Action && !llvm::is_contained(actions_, formula.action)) {
    actions_.push_back(formula.action);
  }
  if (formula.kind == Kind::Predicate) {
    const std::size_t index =
        llvm::find(propositions_, formula.proposition) - propositions_.begin();
    propositions_.resize(std::max(propositions_.size(), index + 1), formula.proposition);
    node.truthBit = bit(index);
  }
  const bool isLone = node.kind <= Kind::Or && node.operands.size() == 1;
  return isLone ? node.operands.front() : nodes_.intern(node);
}

/// Through any nesting of that connective.
std::vector<Automaton::NodeId> Automaton::operandsUnder(Kind kind, NodeId id) const {
  if (nodes_[id].kind != kind) {
    return {id};
  }
  std::vector<NodeId> all;
  for (const NodeId operand : nodes_[id].operands) {
    llvm::append_range(all, operandsUnder(kind, operand));
  }
  return all;
}

std::set<Automaton::NodeId> Automaton::strictPartsOf(const std::set<NodeId>& wholes) const {
  std::set<NodeId> parts;
  for (std::vector<NodeId> open(wholes.begin(), wholes.end()); !open.empty();) {
    const Node& node = nodes_[open.back()];
    open.pop_back();
    llvm::copy_if(node.operands, std::back_inserter(open),
                  [&](NodeId operand) { return parts.insert(operand).second; });
  }
  return parts;
}

/// An "until" that nothing else brings back is either put off for ever, or gone for good.
bool Automaton::isTransient(StateId state) const {
  const std::set<NodeId> renewed = strictPartsOf(states_[state]);
  return llvm::any_of(states_[state], [&](NodeId id) {
    return nodes_[id].kind == Kind::Until && !renewed.contains(id);
  });
}

// Streett pairs

/// The `p` of `F G p` if `outer` is `Until`, or else of `G F p`, if it has no temporal operator.
std::optional<Automaton::NodeId> Automaton::letterUnder(Kind outer, NodeId id) const {
  for (const Kind kind : {outer, dualOf(outer)}) {
    if (nodes_[id].kind != kind) {
      return std::nullopt;
    }
    const Node& left = nodes_[nodes_[id].operands.front()];
    if (!left.operands.empty() || left.kind != (kind == Kind::Until ? Kind::And : Kind::Or)) {
      return std::nullopt;
    }
    id = nodes_[id].operands.back();
  }
  const auto isTemporal = [&](NodeId part) {
    return nodes_[part].kind == Kind::Until || nodes_[part].kind == Kind::Release;
  };
  const bool isLetter = !isTemporal(id) && llvm::none_of(strictPartsOf({id}), isTemporal);
  return isLetter ? std::optional(id) : std::nullopt;
}

std::optional<Automaton::Pair> Automaton::asPair(NodeId id) const {
  std::optional<NodeId> calm;
  std::vector<NodeId> grants;
  for (const NodeId disjunct : operandsUnder(Kind::Or, id)) {
    if (const std::optional<NodeId> grant = letterUnder(Kind::Release, disjunct)) {
      grants.push_back(*grant);
    } else if (!calm && letterUnder(Kind::Until, disjunct)) {
      calm = letterUnder(Kind::Until, disjunct);
    } else {
      return std::nullopt;
    }
  }
  return calm && !grants.empty() ? std::optional(Pair{*calm, grants}) : std::nullopt;
}

Automaton::PairBits Automaton::pairsAt(Letter letter) {
  const auto holds = [&](NodeId id) { return !waysToMeet(id, letter).empty(); };
  PairBits bits;
  for (std::size_t index = 0; index < pairs_.size(); ++index) {
    bits.requests |= holds(pairs_[index].calm) ? 0 : bit(index);
    bits.grants |= llvm::any_of(pairs_[index].grants, holds) ? bit(index) : 0;
  }
  return bits;
}

// Moves

std::vector<Automaton::Move> Automaton::moves(StateId state, Letter letter) {
  Ways ways{Way{}};
  for (const NodeId id : states_[state]) {
    ways = both(ways, waysToMeet(id, letter));
  }
  std::vector<Move> moves;
  for (const Way& way : ways) {
    const auto isEasier = [&](const Way& other) {
      return other != way && (other.putOff & ~way.putOff) == 0 &&
             std::ranges::includes(way.later, other.later);
    };
    if (llvm::none_of(ways, isEasier)) {
      moves.push_back({states_.intern(way.later), way.putOff});
    }
    budget_.spend(ways.size());
  }
  return moves;
}

Automaton::Ways Automaton::waysToMeet(NodeId id, Letter letter) {
  const Node& node = nodes_[id];
  const auto operand = [&](std::size_t index) { return waysToMeet(node.operands[index], letter); };
  const auto given = [&](bool holds) { return holds != node.negated ? Ways{Way{}} : Ways{}; };
  Ways ways = given(node.kind == Kind::And);
  switch (node.kind) {
    case Kind::Action:
      return given(letter.action != nullptr && *letter.action == node.action);
    case Kind::Predicate:
      return given((letter.truths & node.truthBit) != 0);
    case Kind::Until:
      ways = both(operand(0), Ways{Way{{id}, untilBits_.at(id)}});
      ways.merge(operand(1));
      return ways;
    case Kind::Release:
      ways = operand(0);
      ways.insert(Way{{id}});
      return both(ways, operand(1));
    default:
      break;
  }
  for (std::size_t index = 0; index < node.operands.size(); ++index) {
    if (node.kind == Kind::And) {
      ways = both(ways, operand(index));
    } else {
      ways.merge(operand(index));
    }
  }
  return ways;
}

Automaton::Ways Automaton::both(const Ways& left, const Ways& right) {
  Ways ways;
  for (const Way& first : left) {
    for (Way second : right) {
      second.later.insert(first.later.begin(), first.later.end());
      second.putOff |= first.putOff;
      ways.insert(std::move(second));
    }
    budget_.spend(right.size());
  }
  return ways;
}

}  // namespace lunsen::ltl
