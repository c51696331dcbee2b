#include "lunsen/runtime/ltl/automaton.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::ltl {
namespace {

using Kind = Formula::Kind;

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
  if (index >= 64) {
    throw LimitReached("an LTL formula may have at most 64 predicates and 64 eventualities");
  }
  return std::uint64_t{1} << index;
}

}  // namespace

Automaton::Automaton(const Formula& formula, Budget& budget) : budget_(budget) {
  states_.intern({});
  initial_ = states_.intern({normalise(formula, false)});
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
  if (formula.kind == Kind::Predicate) {
    const std::size_t index =
        llvm::find(propositions_, formula.proposition) - propositions_.begin();
    propositions_.resize(std::max(propositions_.size(), index + 1), formula.proposition);
    node.truthBit = bit(index);
  }
  const NodeId id = nodes_.intern(node);
  if (node.kind == Kind::Until && !untilBits_.contains(id)) {
    untilBits_.emplace(id, bit(untilBits_.size()));
  }
  return id;
}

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
