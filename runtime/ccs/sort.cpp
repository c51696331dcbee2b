#include "lunsen/runtime/ccs/sort.h"

#include "lunsen/runtime/ccs/recursion.h"

namespace lunsen::ccs {
namespace {

/// The context inside an operator, given that outside it. A restricted name becomes tau.
Relabelling contextInside(const System& system, const Term& term, const Relabelling& outer) {
  Relabelling inner = outer;
  if (term.kind == TermKind::Restriction) {
    for (const Label name : system.sets[term.restricted]) {
      inner[name] = {};
    }
  } else if (term.kind == TermKind::Relabelled) {
    for (const auto& [original, replacement] : system.relabellings[term.relabelling]) {
      inner[original] = relabelled(replacement, outer);
    }
  }
  return inner;
}

}  // namespace

std::set<Action> sortOf(const System& system, TermId root, Budget& budget) {
  std::set<Action> sort;
  Interner<RelabellingId, Relabelling> contexts;
  std::set<std::pair<TermId, RelabellingId>> seen{{root, contexts.intern({})}};
  std::vector<std::pair<TermId, RelabellingId>> pending(seen.begin(), seen.end());
  while (!pending.empty()) {
    auto [id, context] = pending.back();
    pending.pop_back();
    const Term term = system.terms[id];
    if (term.kind == TermKind::Prefix) {
      sort.insert(relabelled(term.action, contexts[context]));
    } else if (term.isStatic()) {
      context = contexts.intern(contextInside(system, term, contexts[context]));
    }
    for (const TermId part : partsOf(system, term)) {
      if (seen.emplace(part, context).second) {
        pending.emplace_back(part, context);
      }
    }
    budget.spend();
  }
  sort.erase(Action{});
  return sort;
}

}  // namespace lunsen::ccs
