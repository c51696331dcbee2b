#include "lunsen/runtime/logic/solver.h"

#include <gmock/gmock.h>

#include "lunsen/runtime/support/graph.h"
#include "lunsen/tests/support/twins.h"

namespace lunsen::tests {
namespace {

using Position = Game::Position;

struct RandomGame {
  explicit RandomGame(unsigned seed)
      : dice(seed),
        lts(randomLts(dice, 8)),
        incoming(lts.reversed()),
        formula(randomFormula(dice, {"a", "b"}, 1)) {
    for (State state = 0; state < lts.stateCount(); ++state) {
      valuation[Proposition{}].push_back(dice.oneIn(2));
    }
  }

  States provenStates(const Formula& claim) const {
    Budget budget;
    const Game game(claim, lts, incoming, valuation);
    const Solution solution = solve(game, budget);
    States proven;
    for (State state = 0; state < lts.stateCount(); ++state) {
      proven.push_back(solution.winner[game.at(game.equations().root, state)] == Player::Prover);
    }
    return proven;
  }

  Dice dice;
  Lts lts;
  Lts incoming;
  Formula formula;
  Valuation valuation;
};

/// The moves that are left once each winner keeps to the strategy.
std::vector<Position> playableMoves(const Game& game, const Solution& solution, Position position) {
  std::vector<Position> moves;
  game.forEachSuccessor(position, [&](Position next) {
    if (game.equationOf(position).owner != solution.winner[position] ||
        next == solution.strategy[position]) {
      moves.push_back(next);
    }
  });
  return moves;
}

/// No cycle may have a highest priority that favours the loser.
void expectCyclesWon(const Game& game, const Solution& solution, std::uint32_t priority) {
  Graph graph;
  for (Position position = 0; position < game.size(); ++position) {
    if (game.equationOf(position).priority.value_or(0) <= priority) {
      std::ranges::for_each(playableMoves(game, solution, position),
                            [&](Position next) { graph.addEdge(next); });
    }
    graph.endVertex();
  }
  const Components components = stronglyConnectedComponents(graph);
  for (Position position = 0; position < game.size(); ++position) {
    if (game.equationOf(position).priority == priority && components.onCycle(position)) {
      ASSERT_EQ(solution.winner[position], favouredBy(priority));
    }
  }
}

TEST(Solver, AgreesWithFixpointIteration) {
  for (unsigned seed = 0; seed < seedCount(2000); ++seed) {
    const RandomGame random(seed);
    ASSERT_EQ(random.provenStates(random.formula),
              naiveMeaning(random.formula, random.lts, random.valuation))
        << seed;
  }
}

TEST(Solver, ProvesExactlyOneOfAFormulaAndItsNegation) {
  for (unsigned seed = 0; seed < seedCount(500); ++seed) {
    const RandomGame random(seed);
    States refuted = random.provenStates({Formula::Kind::Not, {random.formula}});
    refuted.flip();
    ASSERT_EQ(random.provenStates(random.formula), refuted) << seed;
  }
}

TEST(Solver, GivesStrategiesThatWin) {
  for (unsigned seed = 0; seed < seedCount(1000) && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const RandomGame random(seed);
    Budget budget;
    const Game game(random.formula, random.lts, random.incoming, random.valuation);
    const Solution solution = solve(game, budget);
    std::set<std::uint32_t> priorities;
    for (Position position = 0; position < game.size(); ++position) {
      const std::vector<Position> moves = playableMoves(game, solution, position);
      for (const Position next : moves) {
        ASSERT_EQ(solution.winner[next], solution.winner[position]);
      }
      ASSERT_TRUE(!moves.empty() || solution.winner[position] == game.winnerWhenStuck(position));
      priorities.insert(game.equationOf(position).priority.value_or(0));
    }
    for (const std::uint32_t priority : priorities) {
      expectCyclesWon(game, solution, priority);
    }
  }
}

}  // namespace
}  // namespace lunsen::tests
