#include "lunsen/runtime/ltl/shared_automaton.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::ltl {

SharedAutomaton::SharedAutomaton(const Formula& formula, Renaming renaming, const Budget& budget)
    : budget_(budget.forAnotherThread()),
      automaton_(formula, budget_),
      renaming_(std::move(renaming)) {}

std::optional<std::string> SharedAutomaton::renamed(const std::string& action) const {
  return renaming_ ? renaming_(action) : action;
}

SharedAutomaton::ActionId SharedAutomaton::idOf(const std::optional<std::string>& name) const {
  const std::vector<std::string>& named = automaton_.actions();
  const auto found = name ? llvm::find(named, *name) : named.end();
  return found == named.end() ? ActionId::None : idAt<ActionId>(found - named.begin() + 1);
}

std::vector<Label> SharedAutomaton::namedAmong(const Labels& labels) const {
  std::vector<Label> named;
  for (const Label label : labels.ids()) {
    if (label != Label::Tau && idOf(renamed(labels[label])) != ActionId::None) {
      named.push_back(label);
    }
  }
  return named;
}

SharedAutomaton::ActionId SharedAutomaton::meet(const std::string& action) {
  const std::lock_guard guard(lock_);
  const std::optional<std::string> name = renamed(action);
  if (name) {
    met_.insert(*name);
  }
  return idOf(name);
}

SharedAutomaton::Reaction SharedAutomaton::reactionTo(StateId state, std::uint64_t truths,
                                                      ActionId action) {
  const std::lock_guard guard(lock_);
  const bool isSilent = action == ActionId::None;
  const Letter source{truths};
  const Letter step{truths, isSilent ? nullptr : &automaton_.actions()[indexOf(action) - 1]};
  const Automaton::PairBits before = automaton_.pairsAt(source);
  const Automaton::PairBits during = automaton_.pairsAt(step);
  Reaction reaction;
  std::set<Automaton::Move> seen;
  for (const Automaton::Move first : automaton_.moves(state, source)) {
    reaction.isDecisive |= first.next == StateId::Satisfied && pairCount() == 0;
    for (Automaton::Move move :
         isSilent ? std::vector{first} : automaton_.moves(first.next, step)) {
      move.putOff &= first.putOff;
      if (seen.insert(move).second) {
        reaction.moves.push_back({move.next,
                                  {Bits(move.putOff), Bits(before.requests | during.requests),
                                   Bits(before.grants | during.grants)}});
      }
    }
  }
  const auto staysInitial = [&](const Move& move) { return move.next == initial(); };
  followsEveryRun_ &= state != initial() || llvm::any_of(reaction.moves, staysInitial);
  return reaction;
}

bool SharedAutomaton::isTransient(StateId state) {
  const std::lock_guard guard(lock_);
  return automaton_.isTransient(state);
}

std::optional<std::vector<std::string>> SharedAutomaton::allActions() const {
  return followsEveryRun_ ? std::optional(std::vector(met_.begin(), met_.end())) : std::nullopt;
}

}  // namespace lunsen::ltl
