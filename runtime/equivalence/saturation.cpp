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

/// Calls `visit(label, targets)` for each label of the state's weak steps, while that gives true.
template <class Visit>
bool forEachWeakStep(const Lts& lts, State state, SilentClosure& closure, const Visit& visit) {
  const std::vector<Edge> edges = delayedEdges(lts, state, closure);
  bool goesOn = true;
  for (auto edge = edges.begin(); goesOn && edge != edges.end();) {
    const Label label = edge->label;
    for (; edge != edges.end() && edge->label == label; ++edge) {
      closure.add(edge->target);
    }
    goesOn = visit(label, closure.members());
    closure.clear();
  }
  return goesOn;
}

}  // namespace

Lts saturate(const Lts& lts, Budget& budget) {
  Lts result;
  result.labels = lts.labels;
  result.initial = lts.initial;
  SilentClosure closure(lts);
  const auto add = [&](Label label, const std::vector<State>& targets) {
    for (const State target : targets) {
      result.addEdge(label, target);
    }
    budget.spend(targets.size());
    return true;
  };
  for (State state = 0; state < lts.stateCount(); ++state) {
    forEachWeakStep(lts, state, closure, add);
    result.endState();
  }
  return result;
}

bool saturatesWithin(const Lts& lts, double mostEdges, Budget& budget) {
  SilentClosure closure(lts);
  double edges = 0;
  const auto count = [&](Label /*label*/, const std::vector<State>& targets) {
    edges += static_cast<double>(targets.size());
    budget.spend(targets.size());
    return edges <= mostEdges;
  };
  for (State state = 0; state < lts.stateCount(); ++state) {
    if (!forEachWeakStep(lts, state, closure, count)) {
      return false;
    }
  }
  return true;
}

}  // namespace lunsen
