#pragma once

#include <optional>

#include "lunsen/runtime/ccs/simplifier.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::ccs {

struct Derivation {
  Action action;
  TermId target;

  auto operator<=>(const Derivation&) const = default;
};

/// The transition rules of CCS. Recursion in the system must be guarded.
class Semantics {
public:
  /// Where `root` has a recursion that can grow, it tells the budget, and gives up after a few
  /// million terms unless the budget has a limit on states.
  Semantics(System system, TermId root, Budget& budget);

  /// The reference lasts until the next call.
  const std::vector<Derivation>& derivations(TermId term) { return learn(term).derivations; }

  /// Whether `@` stands in it under no prefix.
  bool isUndefined(TermId term) { return learn(term).isUndefined; }

  /// A strongly bisimilar term with the same derivations in the same order, and with no `| 0` and
  /// no restriction or relabelling around another. So a recursion through those stays finite. Where
  /// no recursion can grow, it is the term itself, so that states count as the Workbench counts
  /// them.
  TermId simplified(TermId term) { return mayGrow_ ? simplifier_(term, system_) : term; }

  /// The same agent as a sum: `@` if it is undefined, and then a prefix for each step, in the order
  /// of tau, names and co-names.
  TermId prefixForm(TermId term);

  const System& system() const { return system_; }

private:
  struct Meaning {
    std::vector<Derivation> derivations;
    bool isUndefined = false;
  };

  const Meaning& learn(TermId term);
  Meaning meaningOf(const Term& term);
  bool isKnown(TermId term) const;
  const std::vector<Derivation>& known(TermId term) const {
    return known_[indexOf(term)]->derivations;
  }
  std::vector<Derivation> derive(const Term& term);
  std::vector<Derivation> deriveParallel(const Term& term);
  std::vector<Derivation> deriveRestriction(const Term& term);
  std::vector<Derivation> deriveRelabelled(const Term& term);

  System system_;
  Budget& budget_;
  bool mayGrow_ = false;
  Simplifier simplifier_;
  std::vector<std::optional<Meaning>> known_;
};

}  // namespace lunsen::ccs
