#pragma once

#include <limits>

#include "lunsen/runtime/logic/game.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// By position: who wins, and where the winner moves if the position is the winner's own.
struct Solution {
  static constexpr Game::Position noMove = std::numeric_limits<Game::Position>::max();

  std::vector<Player> winner;
  std::vector<Game::Position> strategy;
};

/// Linear in the game when the formula has no alternation.
Solution solve(const Game& game, Budget& budget);

}  // namespace lunsen
