#pragma once

#include <deque>

#include "lunsen/runtime/lts/transform.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

/// A state space as a graph that is expanded only where it is looked at. State 0 is the initial
/// one.
class Unfolding {
public:
  using States = std::vector<State>;

  /// Actions go through `renaming`, if there is one, into `labels`, which two graphs can share.
  Unfolding(StateSpace& space, Renaming renaming, Labels& labels, Budget& budget);

  /// In ascending order. The reference lasts as long as the graph.
  const std::vector<Edge>& edges(State state);

  /// These states and all that silent steps lead to, in ascending order.
  States silentClosure(States states);

  /// The targets of their edges with this label, in ascending order.
  States after(const States& states, Label label);

  /// Whether silent steps can go on for ever, or come to an undefined state.
  bool canDiverge(State state);

  PackedState operator[](State state) const { return search_.copyOf(state); }
  const Labels& labels() const { return labels_; }

private:
  enum class Divergence : std::uint8_t { Unknown, UnderWay, No, Yes };

  struct Node {
    std::optional<std::vector<Edge>> edges;
    Divergence divergence = Divergence::Unknown;
    std::uint32_t lastClosure = 0;
  };

  Label translate(Label label);

  StateSpace& space_;
  Renaming renaming_;
  Labels& labels_;
  Budget& budget_;
  Search search_;
  std::deque<Node> nodes_;
  Table<Label, Label> translated_;
  std::uint32_t closures_ = 0;
};

}  // namespace lunsen
