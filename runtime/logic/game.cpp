#include "lunsen/runtime/logic/game.h"

#include <limits>

#include "lunsen/runtime/support/budget.h"

namespace lunsen {

Game::Game(const Formula& formula, const Lts& lts, const Lts& incoming, const Valuation& valuation,
           Frontier frontier)
    : equations_(toEquations(formula, lts.labels)),
      users_(equations_.all.size()),
      lts_(lts),
      incoming_(incoming),
      valuation_(valuation),
      frontier_(frontier),
      states_(lts.stateCount()) {
  if (size() >= std::numeric_limits<Position>::max()) {
    throw LimitReached("reached the limit of 4,294,967,294 pairs of a state and a subformula");
  }
  for (const EquationId user : equations_.all.ids()) {
    for (const EquationId operand : equations_.all[user].operands) {
      users_[operand].push_back(user);
    }
  }
}

Player Game::winnerWhenStuck(Position position) const {
  const Equation& equation = equationOf(position);
  if (stateOf(position) >= frontier_.first && (equation.labels || equation.proposition)) {
    return frontier_.winner;
  }
  const bool holds =
      equation.proposition && valuation_.at(*equation.proposition)[stateOf(position)];
  return holds ? equation.owner : opponentOf(equation.owner);
}

}  // namespace lunsen
