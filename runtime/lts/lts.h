#pragma once

#include <compare>
#include <span>
#include <vector>

#include "lunsen/runtime/lts/labels.h"

namespace lunsen {

using State = std::uint32_t;

struct Edge {
  Label label;
  State target;

  auto operator<=>(const Edge&) const = default;
};

struct Transition {
  State source;
  Label label;
  State target;
};

/// A labelled transition system. The edges of a state form a set, in ascending order, so its silent
/// edges come first.
class Lts {
public:
  Labels labels;
  State initial = 0;

  static Lts fromTransitions(Labels labels, State states, std::span<const Transition> transitions);

  /// Adds an edge from the state that `endState` will close next.
  void addEdge(Label label, State target) { edges_.push_back({label, target}); }
  void endState();
  void reserveLike(const Lts& other);

  State stateCount() const { return static_cast<State>(offsets_.size() - 1); }
  std::size_t transitionCount() const { return offsets_.back(); }
  std::span<const Edge> edges(State state) const {
    return {edges_.data() + offsets_[state], edges_.data() + offsets_[state + 1]};
  }
  std::span<const Edge> edges(State state, Label label) const;
  std::span<const Edge> silentEdges(State state) const;

  /// The same system with every edge turned round.
  Lts reversed() const;

  /// The system that `forEachTransition(add)` describes by calling `add(source, label, target)` in
  /// any order. It is run twice, which spares a list of all the transitions.
  template <class ForEachTransition>
  static Lts collect(Labels labels, State states, ForEachTransition forEachTransition) {
    Lts lts;
    lts.labels = std::move(labels);
    lts.offsets_.assign(std::size_t{states} + 1, 0);
    forEachTransition([&](State source, Label, State) { ++lts.offsets_[source + 1]; });
    lts.makeRoomForCountedEdges();
    forEachTransition([&](State source, Label label, State target) {
      lts.edges_[lts.offsets_[source + 1]++] = {label, target};
    });
    lts.sortEdges();
    return lts;
  }

private:
  void makeRoomForCountedEdges();
  void sortEdges();

  std::vector<std::uint32_t> offsets_{0};
  std::vector<Edge> edges_;
};

}  // namespace lunsen
