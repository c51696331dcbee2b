#include "lunsen/runtime/logic/solver.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/graph.h"

namespace lunsen {
namespace {

using Position = Game::Position;
using Positions = std::vector<Position>;

/// Groups of mutually recursive equations, each after all that it depends on.
std::vector<std::vector<EquationId>> recursiveGroups(const Equations& equations) {
  Graph graph;
  for (const Equation& equation : equations.all) {
    for (const EquationId operand : equation.operands) {
      graph.addEdge(indexOf(operand));
    }
    graph.endVertex();
  }
  const Components components = stronglyConnectedComponents(graph);
  std::vector<std::vector<EquationId>> groups(components.count());
  for (const EquationId id : equations.all.ids()) {
    groups[components.of[indexOf(id)]].push_back(id);
  }
  return groups;
}

/// Solves one group of equations at a time: first what the solved groups force, and then the rest
/// by Zielonka's algorithm, whose recursion is only as deep as the formula alternates.
class Solver {
public:
  /// A winner, a move, a depth and a count of escapes.
  static constexpr std::size_t bytesAPosition =
      sizeof(Player) + sizeof(Position) + sizeof(std::uint16_t) + sizeof(std::uint32_t);

  Solver(const Game& game, Budget& budget)
      : game_(game),
        budget_(budget),
        solution_{std::vector<Player>(game.size()), Positions(game.size(), Solution::noMove)},
        depth_(game.size(), outside),
        escapes_(game.size()),
        priority_(game.equations().all.size()) {}

  Solution run() && {
    for (const std::vector<EquationId>& group : recursiveGroups(game_.equations())) {
      assignPriorities(group);
      Positions open = settleForced(positionsOf(group));
      solveSubgame(std::move(open), groupDepth);
    }
    return std::move(solution_);
  }

private:
  /// A subgame is the set of positions with one depth.
  using Depth = std::uint16_t;
  static constexpr Depth outside = 0;
  static constexpr Depth groupDepth = 1;

  struct Queue {
    Positions now;
    Positions later;
  };

  Positions positionsOf(const std::vector<EquationId>& group) {
    Positions positions;
    for (const EquationId equation : group) {
      for (State state = 0; state < game_.lts().stateCount(); ++state) {
        positions.push_back(game_.at(equation, state));
        depth_[positions.back()] = groupDepth;
      }
    }
    return positions;
  }

  /// Keeps order and parity, but closes the gaps that other groups left.
  void assignPriorities(const std::vector<EquationId>& group) {
    std::map<std::uint32_t, std::uint32_t> compressed;
    for (const EquationId id : group) {
      if (const auto priority = game_.equations().all[id].priority) {
        compressed[*priority] = 0;
      }
    }
    std::uint32_t next = 0;
    for (auto& [original, priority] : compressed) {
      next += (original + next) % 2;
      priority = next;
    }
    const std::uint32_t lowest = compressed.empty() ? 0 : compressed.begin()->second;
    for (const EquationId id : group) {
      const auto priority = game_.equations().all[id].priority;
      priority_[id] = priority ? compressed[*priority] : lowest;
    }
  }

  /// Returns the positions that stay open. Each of them has a move to another.
  Positions settleForced(Positions positions) {
    Queue settled;
    for (const Position position : positions) {
      if (decidesAtOnce(position)) {
        enqueue(settled, position);
      }
    }
    setDepth(settled.now, outside);
    setDepth(settled.later, outside);
    propagate(std::move(settled), groupDepth);
    keepDepth(positions, groupDepth);
    return positions;
  }

  /// Only a step of the system adds to the length of a run. With those last in the queue, the
  /// strategies that come out take the fewest.
  void enqueue(Queue& queue, Position position) const {
    if (game_.equationOf(position).labels) {
      queue.later.push_back(position);
    } else {
      queue.now.push_back(position);
    }
  }

  /// Takes out of the subgame all that is forced by the positions in the queue.
  void propagate(Queue queue, Depth depth) {
    while (!queue.now.empty() || !queue.later.empty()) {
      for (std::size_t next = 0; next < queue.now.size(); ++next) {
        const Position reached = queue.now[next];
        game_.forEachPredecessor(reached, [&](Position position) {
          if (depth_[position] == depth && isForced(position, reached, solution_.winner[reached])) {
            depth_[position] = outside;
            enqueue(queue, position);
          }
        });
        budget_.spend();
      }
      queue.now = std::exchange(queue.later, {});
    }
  }

  /// Looks at the moves into solved groups, and counts the others.
  bool decidesAtOnce(Position position) {
    const Player owner = game_.equationOf(position).owner;
    Position winningMove = Solution::noMove;
    game_.forEachSuccessor(position, [&](Position next) {
      if (depth_[next] == groupDepth) {
        ++escapes_[position];
      } else if (winningMove == Solution::noMove && solution_.winner[next] == owner) {
        winningMove = next;
      }
    });
    budget_.spend();
    const bool wins = winningMove != Solution::noMove;
    solution_.winner[position] = wins ? owner : game_.winnerWhenStuck(position);
    solution_.strategy[position] = winningMove;
    return wins || escapes_[position] == 0;
  }

  /// Notes that `player` wins at `reached`. True if that now gives them `position`.
  bool isForced(Position position, Position reached, Player player) {
    if (game_.equationOf(position).owner == player) {
      solution_.strategy[position] = reached;
    } else if (--escapes_[position] != 0) {
      return false;
    }
    solution_.winner[position] = player;
    return true;
  }

  /// Leaves every position solved and outside.
  void solveSubgame(Positions positions, Depth depth) {
    while (!positions.empty()) {
      const auto [top, player] = highestPriority(positions);
      for (const Position position : top) {
        claim(position, player, depth);
      }
      attract(top, positions, depth);
      Positions rest = positions;
      keepDepth(rest, depth);
      setDepth(rest, depth + 1);
      solveSubgame(rest, static_cast<Depth>(depth + 1));

      const Player opponent = opponentOf(player);
      llvm::erase_if(rest,
                     [&](Position position) { return solution_.winner[position] != opponent; });
      if (rest.empty()) {
        return;
      }
      setDepth(positions, depth);
      attract(std::move(rest), positions, depth);
      keepDepth(positions, depth);
    }
  }

  std::pair<Positions, Player> highestPriority(Positions positions) const {
    const auto priorityOf = [&](Position position) {
      return priority_[game_.equationIdOf(position)];
    };
    std::uint32_t highest = 0;
    for (const Position position : positions) {
      highest = std::max(highest, priorityOf(position));
    }
    llvm::erase_if(positions, [&](Position position) { return priorityOf(position) != highest; });
    return {std::move(positions), favouredBy(highest)};
  }

  /// At a position of top priority, any move that stays in the subgame will do. One to a state near
  /// the initial one tends to close a short loop.
  void claim(Position position, Player player, Depth depth) {
    solution_.winner[position] = player;
    Position best = Solution::noMove;
    game_.forEachSuccessor(position, [&](Position next) {
      best = depth_[next] == depth ? std::min(best, next) : best;
    });
    solution_.strategy[position] = best;
  }

  /// Takes `goals` out of the subgame, with all from which their one winner can force the play
  /// there.
  void attract(Positions goals, const Positions& subgame, Depth depth) {
    for (const Position position : subgame) {
      escapes_[position] = 0;
      game_.forEachSuccessor(
          position, [&](Position next) { escapes_[position] += depth_[next] == depth ? 1 : 0; });
      budget_.spend();
    }
    setDepth(goals, outside);
    propagate({std::move(goals)}, depth);
  }

  void setDepth(const Positions& positions, int depth) {
    for (const Position position : positions) {
      depth_[position] = static_cast<Depth>(depth);
    }
  }

  void keepDepth(Positions& positions, Depth depth) const {
    llvm::erase_if(positions, [&](Position position) { return depth_[position] != depth; });
  }

  const Game& game_;
  Budget& budget_;
  Solution solution_;
  std::vector<Depth> depth_;
  /// The moves by which a position's owner may still avoid a loss.
  std::vector<std::uint32_t> escapes_;
  Table<EquationId, std::uint32_t> priority_;
};

}  // namespace

Solution solve(const Game& game, Budget& budget) {
  budget.check(game.size() * Solver::bytesAPosition);
  return Solver(game, budget).run();
}

}  // namespace lunsen
