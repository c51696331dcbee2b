#pragma once

#include <llvm/ADT/DenseMap.h>

#include "lunsen/runtime/ltl/automaton.h"
#include "lunsen/runtime/ltl/run_graph.h"
#include "lunsen/runtime/support/graph.h"

namespace lunsen::ltl {

/// A complete search, as a formula sees it.
struct Runs {
  const Search& search;
  const RunGraph& graph;
  /// By label, the name of its action; nothing if it is silent or hidden.
  Table<Label, std::optional<std::string>> actions;
};

/// The runs of a system side by side with those of an automaton. Nodes are numbered breadth first.
class Product {
public:
  using Node = Graph::Vertex;

  struct Link {
    Node source;
    Node target;
    const RunGraph::Arc* arc;
    std::uint64_t putOff;
  };

  /// Stops early at a node from which every run is accepted.
  Product(const Runs& runs, const Formula& formula, Budget& budget);

  /// The way to such a node, if there is one. The rest of the product is then incomplete.
  const std::optional<std::vector<Link>>& decisivePath() const { return decisive_; }

  Node size() const { return static_cast<Node>(nodes_.size()); }
  State stateOf(Node node) const { return nodes_[node].state; }
  std::span<const Link> links(Node node) const {
    return {links_.data() + offsets_[node], links_.data() + offsets_[node + 1]};
  }
  std::vector<Link> pathTo(Node node) const;
  /// No link leaves a node that `isBarred`, so it lies on no cycle. Empty bars none.
  Components components(const std::vector<bool>& isBarred = {}) const;
  const std::vector<Proposition>& propositions() const { return automaton_.propositions(); }

private:
  struct Pair {
    State state;
    Automaton::StateId automatonState;
    std::size_t parentLink;
  };

  void expand(Node node);
  std::uint64_t truthsAt(State state) const;
  const std::vector<Automaton::Move>& movesOver(Automaton::StateId automatonState,
                                                std::uint64_t truths, Label label);

  const Runs& runs_;
  Automaton automaton_;
  std::vector<Pair> nodes_;
  llvm::DenseMap<std::pair<State, std::uint32_t>, Node> numbers_;
  std::vector<std::size_t> offsets_{0};
  std::vector<Link> links_;
  std::map<std::tuple<Automaton::StateId, std::uint64_t, Label>, std::vector<Automaton::Move>>
      moves_;
  std::optional<std::vector<Link>> decisive_;
};

}  // namespace lunsen::ltl
