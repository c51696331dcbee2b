#include "lunsen/runtime/space/lts_space.h"

#include <stdexcept>

namespace lunsen {

Condition LtsSpace::expand(StateView state, Successors& successors) {
  for (const Edge edge : edgesOf(state)) {
    *successors.add(edge.label) = edge.target;
  }
  return edgesOf(state).empty() ? Condition::Deadlocked : Condition::Running;
}

std::vector<Step> LtsSpace::steps(StateView state) {
  return stepsOfOneThread(*this, state);
}

bool LtsSpace::satisfies(StateView /*state*/, Proposition /*proposition*/) {
  throw std::logic_error("a stored system has no propositions");
}

}  // namespace lunsen
