#include "lunsen/runtime/relation/traces.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/lts/behaviour.h"
#include "lunsen/runtime/space/lts_space.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

using States = Unfolding::States;

std::map<Label, States> successorsOf(Unfolding& graph, const States& states, bool isWeak) {
  std::map<Label, States> successors;
  for (const State state : states) {
    for (const Edge edge : graph.edges(state)) {
      if (!isWeak || edge.label != Label::Tau) {
        successors[edge.label].push_back(edge.target);
      }
    }
  }
  for (auto& [label, targets] : successors) {
    sortUnique(targets);
    if (isWeak) {
      targets = graph.silentClosure(targets);
    }
  }
  return successors;
}

/// The states whose first visible action cannot be one that `isMeant`.
std::vector<bool> statesWithout(const Lts& lts, const std::function<bool(Label)>& isMeant,
                                Budget& budget) {
  Lts narrowed;
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      if (edge.label == Label::Tau || isMeant(edge.label)) {
        narrowed.addEdge(edge.label, edge.target);
      }
    }
    narrowed.endState();
    budget.spend();
  }
  return silencedStates(narrowed);
}

}  // namespace

Lts minimiseTraces(const Lts& lts, bool isWeak, Budget& budget) {
  const Lts reduced = minimise(lts, isWeak ? Equivalence::Branching : Equivalence::Strong, budget);
  LtsSpace space(reduced);
  Lts deterministic;
  Unfolding graph(space, {}, deterministic.labels, budget);
  Interner<State, States> sets;
  sets.intern(isWeak ? graph.silentClosure({0}) : States{0});
  for (State next = 0; next < sets.size(); ++next) {
    for (const auto& [label, targets] : successorsOf(graph, sets[next], isWeak)) {
      deterministic.addEdge(label, sets.intern(targets));
    }
    deterministic.endState();
    budget.admitStates(sets.size());
  }
  return minimise(deterministic, Equivalence::Strong, budget);
}

ShortestTraces::ShortestTraces(const Lts& lts)
    : initial_(lts.initial), arrivals_(lts.stateCount()) {
  std::vector<State> queue{initial_};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Edge edge : lts.edges(queue[next])) {
      if (edge.target != initial_ && !arrivals_[edge.target]) {
        arrivals_[edge.target] = {edge.label, queue[next]};
        queue.push_back(edge.target);
      }
    }
  }
}

std::vector<Label> ShortestTraces::to(State state) const {
  std::vector<Label> trace;
  for (; state != initial_; state = arrivals_[state]->target) {
    trace.push_back(arrivals_[state]->label);
  }
  std::ranges::reverse(trace);
  return trace;
}

void forEachWeakTrace(Unfolding& graph, std::size_t length, const TraceVisitor& visit) {
  struct Pending {
    std::size_t depth;
    Label last;
    States ends;
  };
  std::vector<Pending> pending{{0, Label::Tau, graph.silentClosure({0})}};
  std::vector<Label> trace;
  while (!pending.empty()) {
    const Pending next = std::move(pending.back());
    pending.pop_back();
    trace.resize(next.depth);
    if (next.depth > 0) {
      trace.back() = next.last;
    }
    if (next.depth == length) {
      visit(trace, next.ends);
      continue;
    }
    std::map<Label, States> successors = successorsOf(graph, next.ends, true);
    for (auto& [label, targets] : llvm::reverse(successors)) {
      pending.push_back({next.depth + 1, label, std::move(targets)});
    }
  }
}

std::vector<Label> randomWeakTrace(Unfolding& graph, std::size_t length, std::mt19937_64& random) {
  std::vector<Label> trace;
  for (State state = 0; trace.size() < length;) {
    const std::map<Label, States> choices = successorsOf(graph, graph.silentClosure({state}), true);
    if (choices.empty()) {
      break;
    }
    const auto choice = static_cast<std::ptrdiff_t>(random() % choices.size());
    const auto& [label, targets] = *std::next(choices.begin(), choice);
    trace.push_back(label);
    state = targets[random() % targets.size()];
  }
  return trace;
}

std::vector<bool> statesWithInitials(const Lts& lts, const std::set<Label>& actions,
                                     Budget& budget) {
  const auto isOther = [&](Label label) { return !actions.contains(label); };
  std::vector<bool> found = statesWithout(lts, isOther, budget);
  for (const Label action : actions) {
    const auto isThis = [&](Label label) { return label == action; };
    const std::vector<bool> lacking = statesWithout(lts, isThis, budget);
    for (State state = 0; state < lts.stateCount(); ++state) {
      found[state] = found[state] && !lacking[state];
    }
  }
  return found;
}

}  // namespace lunsen
