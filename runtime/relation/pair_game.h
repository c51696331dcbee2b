#pragma once

#include <functional>
#include <optional>

#include <llvm/ADT/DenseMap.h>

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// A game on pairs of states: one player picks an attack, and the other must pick one of its
/// answers, which is the next pair. The pairs from which the attacker cannot win form a preorder.
class PairGame {
public:
  using Pair = std::pair<State, State>;
  using Attack = std::vector<Pair>;
  using Rules = std::function<std::vector<Attack>(Pair)>;

  PairGame(Pair start, const Rules& rules, Budget& budget);

  /// The fewest attacks that win from a pair that `start` leads to; nothing if none do.
  std::optional<std::uint32_t> attacksNeeded(Pair pair) const;

private:
  llvm::DenseMap<Pair, std::uint32_t> numbers_;
  /// 0 where the attacker cannot win.
  std::vector<std::uint32_t> needed_;
};

/// Each step of the first state is an attack, and each step of the second with its label an answer.
/// If `mirrored`, the other way round.
void addStepAttacks(std::vector<PairGame::Attack>& attacks, const Lts& lts, PairGame::Pair pair,
                    Label label, bool mirrored);

/// The labels on the edges of either state.
std::vector<Label> labelsAt(const Lts& lts, PairGame::Pair pair);

}  // namespace lunsen
