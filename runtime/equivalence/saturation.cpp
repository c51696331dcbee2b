#include "lunsen/runtime/equivalence/saturation.h"

#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

/// A set of states that is kept closed under silent steps.
class SilentClosure {
public:
  explicit SilentClosure(const Lts& lts) : lts_(lts), isMember_(lts.stateCount()) {}

  void add(State start) {
    std::size_t next = members_.size();
    include(start);
    while (next < members_.size()) {
      for (const Edge edge : lts_.silentEdges(members_[next++])) {
        include(edge.target);
      }
    }
  }

  const std::vector<State>& members() const { return members_; }

  void clear() {
    for (const State state : members_) {
      isMember_[state] = false;
    }
    members_.clear();
  }

private:
  void include(State state) {
    if (!isMember_[state]) {
      isMember_[state] = true;
      members_.push_back(state);
    }
  }

  const Lts& lts_;
  std::vector<bool> isMember_;
  std::vector<State> members_;
};

/// The visible edges that follow silent steps from `state`, and the empty step, in order.
std::vector<Edge> delayedEdges(const Lts& lts, State state, SilentClosure& closure) {
  std::vector<Edge> edges{{Label::Tau, state}};
  closure.add(state);
  for (const State member : closure.members()) {
    const auto visible = lts.edges(member).subspan(lts.silentEdges(member).size());
    edges.insert(edges.end(), visible.begin(), visible.end());
  }
  closure.clear();
  sortUnique(edges);
  return edges;
}

void addWeakEdges(const Lts& lts, State state, SilentClosure& closure, Lts& result) {
  const std::vector<Edge> edges = delayedEdges(lts, state, closure);
  for (auto edge = edges.begin(); edge != edges.end();) {
    const Label label = edge->label;
    for (; edge != edges.end() && edge->label == label; ++edge) {
      closure.add(edge->target);
    }
    for (const State target : closure.members()) {
      result.addEdge(label, target);
    }
    closure.clear();
  }
  result.endState();
}

}  // namespace

Lts saturate(const Lts& lts, Budget& budget) {
  Lts result;
  result.labels = lts.labels;
  result.initial = lts.initial;
  SilentClosure closure(lts);
  for (State state = 0; state < lts.stateCount(); ++state) {
    addWeakEdges(lts, state, closure, result);
    budget.spend(result.edges(state).size());
  }
  return result;
}

double estimateSaturation(const Lts& lts) {
  const State stride = lts.stateCount() / 16 + 1;
  Lts sample;
  SilentClosure closure(lts);
  for (std::size_t state = stride / 2; state < lts.stateCount(); state += stride) {
    addWeakEdges(lts, static_cast<State>(state), closure, sample);
  }
  return static_cast<double>(sample.transitionCount()) * stride;
}

}  // namespace lunsen
