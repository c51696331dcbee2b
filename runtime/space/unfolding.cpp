#include "lunsen/runtime/space/unfolding.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen {

Unfolding::Unfolding(StateSpace& space, Renaming renaming, Labels& labels, Budget& budget)
    : space_(space),
      renaming_(std::move(renaming)),
      labels_(labels),
      budget_(budget),
      search_(space, budget),
      nodes_(1),
      translated_(1, Label::Tau) {}

const std::vector<Edge>& Unfolding::edges(State state) {
  budget_.spend();
  if (!nodes_[state].edges) {
    search_.expand(state);
    nodes_.resize(search_.stateCount());
    std::vector<Edge>& edges = nodes_[state].edges.emplace();
    for (std::size_t index = 0; index < search_.edgeCount(state); ++index) {
      const auto [label, target] = search_.edge(state, index);
      edges.push_back({translate(label), target});
    }
    sortUnique(edges);
  }
  return *nodes_[state].edges;
}

Label Unfolding::translate(Label label) {
  while (translated_.size() <= indexOf(label)) {
    const std::string& name = space_.labels()[idAt<Label>(translated_.size())];
    const std::optional<std::string> renamed = renaming_ ? renaming_(name) : name;
    translated_.add(renamed ? labels_.visible(*renamed) : Label::Tau);
  }
  return translated_[label];
}

Unfolding::States Unfolding::silentClosure(States states) {
  const std::uint32_t closure = ++closures_;
  const auto isNew = [&](State state) {
    return std::exchange(nodes_[state].lastClosure, closure) != closure;
  };
  std::erase_if(states, std::not_fn(isNew));
  for (std::size_t next = 0; next < states.size(); ++next) {
    for (const Edge edge : edges(states[next])) {
      if (edge.label == Label::Tau && isNew(edge.target)) {
        states.push_back(edge.target);
      }
    }
  }
  std::ranges::sort(states);
  return states;
}

Unfolding::States Unfolding::after(const States& states, Label label) {
  States targets;
  for (const State state : states) {
    for (const Edge edge : edges(state)) {
      if (edge.label == label) {
        targets.push_back(edge.target);
      }
    }
  }
  sortUnique(targets);
  return targets;
}

/// Depth first. As soon as a divergence is found, every state on the path has it too.
bool Unfolding::canDiverge(State state) {
  std::vector<std::pair<State, std::size_t>> path;
  const auto leadsToDivergence = [&](State next) {
    Divergence& known = nodes_[next].divergence;
    if (known != Divergence::Unknown) {
      return known != Divergence::No;
    }
    known = Divergence::UnderWay;
    path.emplace_back(next, 0);
    return space_.isUndefined(search_.copyOf(next));
  };
  bool found = leadsToDivergence(state);
  while (!path.empty()) {
    auto& [here, nextEdge] = path.back();
    const std::vector<Edge>& out = edges(here);
    if (found || nextEdge == out.size() || out[nextEdge].label != Label::Tau) {
      nodes_[here].divergence = found ? Divergence::Yes : Divergence::No;
      path.pop_back();
    } else {
      found = leadsToDivergence(out[nextEdge++].target);
    }
  }
  return found;
}

}  // namespace lunsen
