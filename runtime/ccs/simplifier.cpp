#include "lunsen/runtime/ccs/simplifier.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ccs {
namespace {

bool isNil(TermId id, System& system) {
  const Term term = system.terms[id];
  const bool isName = term.kind == TermKind::Call && !system.agents[term.agent].isCutOff;
  const TermId body = isName ? system.agents[term.agent].body : id;
  return body == system.terms.nil() && !system.gaps.contains(id) && !system.gaps.contains(body);
}

Relabelling composed(const Relabelling& first, const Relabelling& second) {
  Relabelling both = second;
  for (const auto& [name, image] : first) {
    both[name] = relabelled(image, second);
  }
  std::erase_if(both, [](const auto& entry) { return entry.second == Action{entry.first}; });
  return both;
}

NameSet preimageOf(NameSet names, const Relabelling& relabelling) {
  NameSet preimage;
  for (const auto& [name, image] : relabelling) {
    if (sortedContains(names, image.name)) {
      preimage.push_back(name);
    }
  }
  llvm::erase_if(names, [&](Label name) { return relabelling.contains(name); });
  llvm::append_range(preimage, names);
  sortUnique(preimage);
  return preimage;
}

// The operand of each of these is simple already.

TermId simpleRelabelling(TermId operand, const Relabelling& relabelling, System& system) {
  const Term inner = system.terms[operand];
  const bool isNested = inner.kind == TermKind::Relabelled;
  const Relabelling both =
      composed(isNested ? system.relabellings[inner.relabelling] : Relabelling(), relabelling);
  operand = isNested ? inner.operands.front() : operand;
  return both.empty() || isNil(operand, system)
             ? operand
             : system.terms.relabel(operand, system.relabellings.intern(both));
}

TermId simpleRestriction(TermId operand, NameSet names, System& system) {
  const Term inner = system.terms[operand];
  if (inner.kind == TermKind::Relabelled) {
    const Relabelling relabelling = system.relabellings[inner.relabelling];
    const TermId restricted = simpleRestriction(inner.operands.front(),
                                                preimageOf(std::move(names), relabelling), system);
    return simpleRelabelling(restricted, relabelling, system);
  }
  if (inner.kind == TermKind::Restriction) {
    llvm::append_range(names, system.sets[inner.restricted]);
    sortUnique(names);
    operand = inner.operands.front();
  }
  return names.empty() || isNil(operand, system)
             ? operand
             : system.terms.restrict(operand, system.sets.intern(names));
}

TermId simpleTerm(const Term& term, std::vector<TermId> operands, System& system) {
  if (term.kind == TermKind::Restriction) {
    return simpleRestriction(operands.front(), system.sets[term.restricted], system);
  }
  if (term.kind == TermKind::Relabelled) {
    return simpleRelabelling(operands.front(), Relabelling(system.relabellings[term.relabelling]),
                             system);
  }
  llvm::erase_if(operands, [&](TermId operand) { return isNil(operand, system); });
  return system.terms.parallel(operands);
}

}  // namespace

TermId Simplifier::operator()(TermId root, System& system) {
  // Recursion through `|` makes terms as deep as the run is long, hence a stack of our own.
  for (std::vector pending{root}; !pending.empty();) {
    const TermId id = pending.back();
    if (known_.contains(id)) {
      pending.pop_back();
      continue;
    }
    const Term term = system.terms[id];
    if (!term.isStatic() || system.gaps.contains(id)) {
      known_[id] = id;
      continue;
    }
    std::vector<TermId> operands;
    for (const TermId operand : term.operands) {
      if (const auto found = known_.find(operand); found != known_.end()) {
        operands.push_back(found->second);
      } else {
        pending.push_back(operand);
      }
    }
    if (pending.back() == id) {
      known_[id] = simpleTerm(term, std::move(operands), system);
    }
  }
  return known_.at(root);
}

}  // namespace lunsen::ccs
