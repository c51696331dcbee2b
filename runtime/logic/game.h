#pragma once

#include <limits>
#include <map>

#include "lunsen/runtime/logic/equations.h"
#include "lunsen/runtime/lts/lts.h"

namespace lunsen {

/// For each proposition, where it holds.
using Valuation = std::map<Proposition, std::vector<bool>>;

/// The states from `first` on have not been explored, and their edges are missing. Whatever depends
/// on them goes to `winner`, so a win for the other player is a win on the whole system.
struct Frontier {
  State first = std::numeric_limits<State>::max();
  Player winner = Player::Prover;
};

/// The parity game of a formula on a system. Its moves are worked out when asked for, not stored.
class Game {
public:
  /// An equation and a state in one number.
  using Position = std::uint32_t;

  /// `incoming` is `lts.reversed()`. All four must outlive the game.
  Game(const Formula& formula, const Lts& lts, const Lts& incoming, const Valuation& valuation,
       Frontier frontier = {});

  const Equations& equations() const { return equations_; }
  const Lts& lts() const { return lts_; }
  std::size_t size() const { return equations_.all.size() * states_; }

  Position at(EquationId equation, State state) const {
    return indexOf(equation) * states_ + state;
  }
  Position start() const { return at(equations_.root, lts_.initial); }
  EquationId equationIdOf(Position position) const { return idAt<EquationId>(position / states_); }
  const Equation& equationOf(Position position) const {
    return equations_.all[equationIdOf(position)];
  }
  State stateOf(Position position) const { return position % states_; }

  /// Who wins at a position that has no move.
  Player winnerWhenStuck(Position position) const;

  template <class Visit>
  void forEachSuccessor(Position position, const Visit& visit) const {
    const Equation& equation = equationOf(position);
    for (const EquationId operand : equation.operands) {
      follow(equation, lts_, stateOf(position), operand, visit);
    }
  }

  template <class Visit>
  void forEachPredecessor(Position position, const Visit& visit) const {
    for (const EquationId user : users_[equationIdOf(position)]) {
      follow(equations_.all[user], incoming_, stateOf(position), user, visit);
    }
  }

private:
  template <class Visit>
  void follow(const Equation& mover, const Lts& direction, State state, EquationId destination,
              const Visit& visit) const {
    if (!mover.labels) {
      visit(at(destination, state));
      return;
    }
    for (const Edge edge : direction.edges(state)) {
      if ((*mover.labels)[edge.label]) {
        visit(at(destination, edge.target));
      }
    }
  }

  Equations equations_;
  Table<EquationId, std::vector<EquationId>> users_;
  const Lts& lts_;
  const Lts& incoming_;
  const Valuation& valuation_;
  Frontier frontier_;
  State states_;
};

}  // namespace lunsen
