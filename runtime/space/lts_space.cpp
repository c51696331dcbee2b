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
  std::vector<Step> steps;
  for (const Edge edge : edgesOf(state)) {
    const Choice choice{.thread = 0, .alternative = static_cast<std::uint32_t>(steps.size())};
    steps.push_back({edge.label, {choice}, {edge.target}});
  }
  return steps;
}

bool LtsSpace::satisfies(StateView /*state*/, Proposition /*proposition*/) {
  throw std::logic_error("a stored system has no propositions");
}

}  // namespace lunsen
