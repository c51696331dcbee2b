#include "lunsen/runtime/lts/transform.h"

#include <limits>

#include "lunsen/runtime/support/budget.h"

namespace lunsen {
namespace {

void append(Lts& result, const Lts& lts, const Renaming& renaming) {
  Table<Label, Label> renamed(lts.labels.size(), Label::Tau);
  for (const Label label : lts.labels.ids()) {
    const auto name = label == Label::Tau ? std::nullopt : renaming(lts.labels[label]);
    if (name) {
      renamed[label] = result.labels.visible(*name);
    }
  }
  const State base = result.stateCount();
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      result.addEdge(renamed[edge.label], base + edge.target);
    }
    result.endState();
  }
}

bool isReachedInOrder(const Lts& lts) {
  std::vector<bool> isReached(lts.stateCount());
  isReached[lts.initial] = true;
  for (State state = 0; state < lts.stateCount(); ++state) {
    if (!isReached[state]) {
      return false;
    }
    for (const Edge edge : lts.edges(state)) {
      isReached[edge.target] = true;
    }
  }
  return true;
}

}  // namespace

Lts rename(const Lts& lts, const Renaming& renaming) {
  Lts result;
  result.initial = lts.initial;
  append(result, lts, renaming);
  return result;
}

Lts reachablePart(Lts lts) {
  Budget unlimited;
  return reachablePart(std::move(lts), unlimited);
}

Lts reachablePart(Lts lts, Budget& budget) {
  if (isReachedInOrder(lts)) {
    return lts;
  }
  constexpr State unseen = std::numeric_limits<State>::max();
  std::vector<State> number(lts.stateCount(), unseen);
  std::vector<State> queue{lts.initial};
  number[lts.initial] = 0;

  Lts result;
  result.labels = lts.labels;
  result.reserveLike(lts);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    for (const Edge edge : lts.edges(queue[next])) {
      if (number[edge.target] == unseen) {
        number[edge.target] = static_cast<State>(queue.size());
        queue.push_back(edge.target);
      }
      result.addEdge(edge.label, number[edge.target]);
    }
    result.endState();
    budget.spend(lts.edges(queue[next]).size() + 1);
  }
  return result;
}

Lts disjointUnion(const Lts& left, const Lts& right) {
  const Renaming keep = [](const std::string& name) { return name; };
  Lts result = left;
  append(result, right, keep);
  return result;
}

Lts withLoops(const Lts& lts, Label label, const std::vector<bool>& where) {
  Lts result;
  result.labels = lts.labels;
  result.initial = lts.initial;
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      result.addEdge(edge.label, edge.target);
    }
    if (where[state]) {
      result.addEdge(label, state);
    }
    result.endState();
  }
  return result;
}

std::vector<std::string> performedActions(const Lts& lts) {
  Table<Label, bool> performed(lts.labels.size());
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : lts.edges(state)) {
      performed[edge.label] = true;
    }
  }
  std::vector<std::string> names;
  for (const Label label : lts.labels.ids()) {
    if (label != Label::Tau && performed[label]) {
      names.push_back(lts.labels[label]);
    }
  }
  return names;
}

}  // namespace lunsen
