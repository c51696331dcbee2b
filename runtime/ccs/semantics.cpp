#include "lunsen/runtime/ccs/semantics.h"

#include <set>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ccs {

namespace {

/// Keeps the order, which saved runs rely on: the ids of terms depend on what was explored before.
void dropRepeats(std::vector<Derivation>& derivations) {
  std::set<Derivation> seen;
  std::erase_if(derivations,
                [&](const Derivation& derivation) { return !seen.insert(derivation).second; });
}

}  // namespace

std::vector<TermId> unguardedParts(const System& system, const Term& term) {
  if (term.kind == TermKind::Prefix) {
    return {};
  }
  return term.kind == TermKind::Call ? std::vector{system.agents[term.agent].body} : term.operands;
}

const std::vector<Derivation>& Semantics::derivations(TermId term) {
  // Recursion through `|` makes terms as deep as the run is long, hence a stack of our own.
  std::vector<TermId> pending{term};
  while (!pending.empty()) {
    const TermId id = pending.back();
    if (isKnown(id)) {
      pending.pop_back();
      continue;
    }
    const Term next = system_.terms[id];
    for (const TermId part : unguardedParts(system_, next)) {
      if (!isKnown(part)) {
        pending.push_back(part);
      }
    }
    if (pending.back() == id) {
      std::vector<Derivation> found = derive(next);
      dropRepeats(found);
      budget_.spend(found.size() + 1);
      known_.resize(system_.terms.size());
      known_[indexOf(id)] = std::move(found);
    }
  }
  return known(term);
}

TermId Semantics::unfold(TermId term) const {
  while (system_.terms[term].kind == TermKind::Call) {
    term = system_.agents[system_.terms[term].agent].body;
  }
  return term;
}

bool Semantics::isKnown(TermId term) const {
  return indexOf(term) < known_.size() && known_[indexOf(term)].has_value();
}

std::vector<Derivation> Semantics::derive(const Term& term) {
  switch (term.kind) {
    case TermKind::Prefix:
      return {{term.action, unfold(term.operands.front())}};
    case TermKind::Parallel:
      return deriveParallel(term);
    case TermKind::Restriction:
      return deriveRestriction(term);
    case TermKind::Relabelled:
      return deriveRelabelled(term);
    case TermKind::Sum:
    case TermKind::Call:
      break;
  }
  std::vector<Derivation> result;
  for (const TermId part : unguardedParts(system_, term)) {
    result.insert(result.end(), known(part).begin(), known(part).end());
  }
  return result;
}

std::vector<Derivation> Semantics::deriveParallel(const Term& term) {
  std::vector<TermId> unfolded;
  for (const TermId operand : term.operands) {
    unfolded.push_back(unfold(operand));
  }
  std::vector<Derivation> result;
  std::multimap<Action, std::pair<std::size_t, TermId>> earlierOffers;
  for (std::size_t index = 0; index < unfolded.size(); ++index) {
    for (const Derivation& move : known(term.operands[index])) {
      std::vector<TermId> parts = unfolded;
      parts[index] = move.target;
      result.push_back({move.action, system_.terms.parallel(parts)});
      const auto [first, last] = earlierOffers.equal_range(move.action.complement());
      for (auto offer = first; offer != last; ++offer) {
        const auto [partner, partnerTarget] = offer->second;
        parts[partner] = partnerTarget;
        result.push_back({Action{}, system_.terms.parallel(parts)});
        parts[partner] = unfolded[partner];
      }
    }
    for (const Derivation& move : known(term.operands[index])) {
      if (!move.action.isSilent()) {
        earlierOffers.emplace(move.action, std::pair{index, move.target});
      }
    }
  }
  return result;
}

std::vector<Derivation> Semantics::deriveRestriction(const Term& term) {
  std::vector<Derivation> result;
  for (const Derivation& move : known(term.operands.front())) {
    if (!sortedContains(system_.sets[term.restricted], move.action.name)) {
      result.push_back({move.action, system_.terms.restrict(move.target, term.restricted)});
    }
  }
  return result;
}

std::vector<Derivation> Semantics::deriveRelabelled(const Term& term) {
  const Relabelling& relabelling = system_.relabellings[term.relabelling];
  std::vector<Derivation> result;
  for (const Derivation& move : known(term.operands.front())) {
    Action action = move.action;
    if (const auto found = relabelling.find(action.name); found != relabelling.end()) {
      action = action.isCoName ? found->second.complement() : found->second;
    }
    result.push_back({action, system_.terms.relabel(move.target, term.relabelling)});
  }
  return result;
}

}  // namespace lunsen::ccs
