#include "lunsen/runtime/relation/pair_game.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen {

PairGame::PairGame(Pair start, const Rules& rules, Budget& budget)
    : numbers_{{start, 0}}, needed_{0} {
  struct OpenAttack {
    std::uint32_t from;
    std::size_t answersLeft;
  };
  std::vector<Pair> pairs{start};
  std::vector<OpenAttack> attacks;
  std::vector<std::vector<std::size_t>> answersTo(1);
  std::vector<std::uint32_t> won;
  const auto win = [&](std::uint32_t pair, std::uint32_t needed) {
    if (needed_[pair] == 0) {
      needed_[pair] = needed;
      won.push_back(pair);
    }
  };

  for (std::uint32_t from = 0; from < pairs.size(); ++from) {
    for (const Attack& attack : rules(pairs[from])) {
      for (const Pair& answer : attack) {
        const auto [entry, isNew] = numbers_.try_emplace(answer, pairs.size());
        if (isNew) {
          pairs.push_back(answer);
          answersTo.emplace_back();
          needed_.push_back(0);
        }
        answersTo[entry->second].push_back(attacks.size());
      }
      attacks.push_back({from, attack.size()});
      if (attack.empty()) {
        win(from, 1);
      }
      budget.spend(attack.size() + 1);
    }
  }
  std::size_t next = 0;
  while (next < won.size()) {
    const auto position = won[next++];
    for (const std::size_t attack : answersTo[position]) {
      if (--attacks[attack].answersLeft == 0) {
        win(attacks[attack].from, needed_[position] + 1);
      }
    }
  }
}

std::optional<std::uint32_t> PairGame::attacksNeeded(Pair pair) const {
  const auto found = numbers_.find(pair);
  const std::uint32_t needed = found == numbers_.end() ? 0 : needed_[found->second];
  return needed == 0 ? std::nullopt : std::optional(needed);
}

void addStepAttacks(std::vector<PairGame::Attack>& attacks, const Lts& lts, PairGame::Pair pair,
                    Label label, bool mirrored) {
  const auto [attacker, defender] = mirrored ? std::pair(pair.second, pair.first) : pair;
  for (const Edge move : lts.edges(attacker, label)) {
    PairGame::Attack& attack = attacks.emplace_back();
    for (const Edge answer : lts.edges(defender, label)) {
      attack.push_back(mirrored ? std::pair(answer.target, move.target)
                                : std::pair(move.target, answer.target));
    }
  }
}

std::vector<Label> labelsAt(const Lts& lts, PairGame::Pair pair) {
  std::vector<Label> labels;
  for (const State state : {pair.first, pair.second}) {
    for (const Edge edge : lts.edges(state)) {
      labels.push_back(edge.label);
    }
  }
  sortUnique(labels);
  return labels;
}

}  // namespace lunsen
