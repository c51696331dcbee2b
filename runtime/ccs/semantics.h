#pragma once

#include <optional>

#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::ccs {

struct Derivation {
  Action action;
  TermId target;

  auto operator<=>(const Derivation&) const = default;
};

/// The parts of a term that act without waiting for a prefix.
std::vector<TermId> unguardedParts(const System& system, const Term& term);

/// The transition rules of CCS. Recursion in the system must be guarded.
class Semantics {
public:
  Semantics(System system, Budget& budget) : system_(std::move(system)), budget_(budget) {}

  /// The reference lasts until the next call.
  const std::vector<Derivation>& derivations(TermId term);

  /// The term itself, or the body that it names.
  TermId unfold(TermId term) const;

  const System& system() const { return system_; }

private:
  bool isKnown(TermId term) const;
  const std::vector<Derivation>& known(TermId term) const { return *known_[indexOf(term)]; }
  std::vector<Derivation> derive(const Term& term);
  std::vector<Derivation> deriveParallel(const Term& term);
  std::vector<Derivation> deriveRestriction(const Term& term);
  std::vector<Derivation> deriveRelabelled(const Term& term);

  System system_;
  Budget& budget_;
  std::vector<std::optional<std::vector<Derivation>>> known_;
};

}  // namespace lunsen::ccs
