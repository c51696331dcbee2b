#include "lunsen/runtime/ccs/semantics.h"

#include <set>

#include "lunsen/runtime/ccs/recursion.h"
#include "lunsen/runtime/support/diagnostic.h"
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

Semantics::Semantics(System system, TermId root, Budget& budget)
    : system_(std::move(system)), budget_(budget) {
  if (const std::optional<std::string> growth = describeGrowth(system_, root)) {
    budget_.suspect(*growth);
    mayGrow_ = true;
  }
}

TermId Semantics::prefixForm(TermId term) {
  std::vector<Derivation> steps = derivations(term);
  std::ranges::stable_sort(steps, {}, [&](const Derivation& step) {
    return std::tuple(!step.action.isSilent(), step.action.isCoName,
                      system_.names[step.action.name]);
  });
  std::vector<TermId> summands;
  if (isUndefined(term)) {
    summands.push_back(system_.terms.undefined());
  }
  for (const auto& [action, target] : steps) {
    summands.push_back(system_.terms.prefix(action, target));
  }
  return system_.terms.sum(summands);
}

const Semantics::Meaning& Semantics::learn(TermId term) {
  // Recursion through `|` makes terms as deep as the run is long, hence a stack of our own.
  std::vector<TermId> pending{term};
  while (!pending.empty()) {
    const TermId id = pending.back();
    if (isKnown(id)) {
      pending.pop_back();
      continue;
    }
    if (const auto gap = system_.gaps.find(id); gap != system_.gaps.end()) {
      gap->second();
    }
    const Term next = system_.terms[id];
    for (const TermId part : unguardedParts(system_, next)) {
      if (!isKnown(part)) {
        pending.push_back(part);
      }
    }
    if (pending.back() == id) {
      Meaning meaning = meaningOf(next);
      known_.resize(system_.terms.size());
      known_[indexOf(id)] = std::move(meaning);
    }
  }
  return *known_[indexOf(term)];
}

Semantics::Meaning Semantics::meaningOf(const Term& term) {
  constexpr std::size_t mostGrownTerms = 2'000'000;
  if (term.kind == TermKind::Call && system_.agents[term.agent].isCutOff) {
    budget_.giveUp("reached the limit of " + counted(system_.agents.size(), "agent"));
  }
  if (mayGrow_ && system_.terms.size() > mostGrownTerms && !budget_.limitsStates()) {
    budget_.giveUp("reached the limit of " + counted(mostGrownTerms, "term"));
  }
  Meaning meaning{derive(term), term.kind == TermKind::Undefined};
  dropRepeats(meaning.derivations);
  for (const TermId part : unguardedParts(system_, term)) {
    meaning.isUndefined = meaning.isUndefined || known_[indexOf(part)]->isUndefined;
  }
  budget_.spend(meaning.derivations.size() + 1);
  return meaning;
}

bool Semantics::isKnown(TermId term) const {
  return indexOf(term) < known_.size() && known_[indexOf(term)].has_value();
}

std::vector<Derivation> Semantics::derive(const Term& term) {
  switch (term.kind) {
    case TermKind::Prefix:
      return {{term.action, term.operands.front()}};
    case TermKind::Parallel:
      return deriveParallel(term);
    case TermKind::Restriction:
      return deriveRestriction(term);
    case TermKind::Relabelled:
      return deriveRelabelled(term);
    case TermKind::Sum:
    case TermKind::Call:
    case TermKind::Undefined:
      break;
  }
  std::vector<Derivation> result;
  for (const TermId part : unguardedParts(system_, term)) {
    result.insert(result.end(), known(part).begin(), known(part).end());
  }
  return result;
}

std::vector<Derivation> Semantics::deriveParallel(const Term& term) {
  std::vector<Derivation> result;
  std::multimap<Action, std::pair<std::size_t, TermId>> earlierOffers;
  for (std::size_t index = 0; index < term.operands.size(); ++index) {
    for (const Derivation& move : known(term.operands[index])) {
      std::vector<TermId> parts = term.operands;
      parts[index] = move.target;
      result.push_back({move.action, system_.terms.parallel(parts)});
      const auto [first, last] = earlierOffers.equal_range(move.action.complement());
      for (auto offer = first; offer != last; ++offer) {
        const auto [partner, partnerTarget] = offer->second;
        parts[partner] = partnerTarget;
        result.push_back({Action{}, system_.terms.parallel(parts)});
        parts[partner] = term.operands[partner];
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
    result.push_back({relabelled(move.action, relabelling),
                      system_.terms.relabel(move.target, term.relabelling)});
  }
  return result;
}

}  // namespace lunsen::ccs
