#include "lunsen/runtime/ccs/term_space.h"

#include "lunsen/runtime/ccs/print.h"

namespace lunsen::ccs {

Condition TermSpace::expand(StateView state, Successors& successors) {
  const std::vector<Derivation>& derivations = semantics_.derivations(idAt<TermId>(state.front()));
  for (const auto& [action, target] : derivations) {
    *successors.add(semantics_.system().labelIn(labels_, action)) =
        indexOf(semantics_.simplified(target));
  }
  return derivations.empty() ? Condition::Deadlocked : Condition::Running;
}

std::vector<Step> TermSpace::steps(StateView state) {
  return stepsOfOneThread(*this, state);
}

bool TermSpace::satisfies(StateView /*state*/, Proposition /*proposition*/) {
  throw std::logic_error("a term has no propositions");
}

bool TermSpace::isUndefined(StateView state) {
  return semantics_.isUndefined(idAt<TermId>(state.front()));
}

std::string TermSpace::showInPrefixForm(StateView state) {
  return ccs::show(semantics_.system(), semantics_.prefixForm(idAt<TermId>(state.front())));
}

std::string TermSpace::show(StateView state) const {
  return ccs::show(semantics_.system(), idAt<TermId>(state.front()));
}

}  // namespace lunsen::ccs
