#pragma once

#include <optional>

#include "lunsen/runtime/logic/formula.h"

namespace lunsen {

enum class Player : std::uint8_t { Prover, Refuter };

constexpr Player opponentOf(Player player) {
  return player == Player::Prover ? Player::Refuter : Player::Prover;
}

/// The winner of an endless play whose highest recurring priority is this one.
constexpr Player favouredBy(std::uint32_t priority) {
  return priority % 2 == 0 ? Player::Prover : Player::Refuter;
}

enum class EquationId : std::uint32_t {};

/// A subformula as a position of the game: `owner` picks an operand, and loses if there is none.
struct Equation {
  Player owner = Player::Prover;
  std::vector<EquationId> operands;
  /// In a modality, the owner picks a transition with one of these labels instead.
  std::optional<Table<Label, bool>> labels;
  const Formula* modality = nullptr;
  /// In a predicate nobody moves: the owner wins where it holds, and loses elsewhere.
  std::optional<Proposition> proposition;
  /// Set in a fixpoint: even for a greatest, odd for a least, and no lower than any inside it.
  std::optional<std::uint32_t> priority;
};

/// A formula with no negation and no weak modality, as a graph in which variables are back edges.
struct Equations {
  Table<EquationId, Equation> all;
  EquationId root{};
};

/// `formula` must outlive the result.
Equations toEquations(const Formula& formula, const Labels& labels);

}  // namespace lunsen
