#include "lunsen/runtime/logic/prefix.h"

namespace lunsen {

// The two games are those of Bruns and Godefroid, "Model Checking Partial State Spaces with
// 3-Valued Temporal Logics".
std::optional<bool> Prefix::decide(const Formula& formula, Budget& budget,
                                   Explainer explain) const {
  for (const Player favoured : {Player::Prover, Player::Refuter}) {
    const Game game(formula, graph_, incoming_, valuation_, {explored_, favoured});
    const Solution solution = solve(game, budget);
    const Player winner = solution.winner[game.start()];
    if (winner != favoured || explored_ == graph_.stateCount()) {
      if (explain) {
        explain(winner == Player::Prover, game, solution);
      }
      return winner == Player::Prover;
    }
  }
  return std::nullopt;
}

Lts paddedTo(State states, Lts graph) {
  while (graph.stateCount() < states) {
    graph.endState();
  }
  return graph;
}

}  // namespace lunsen
