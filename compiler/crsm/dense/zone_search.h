#pragma once

#include "lunsen/compiler/crsm/dense/zone_graph.h"

namespace lunsen::crsm {

/// Goes through a zone graph breadth first, and keeps no zone that another simulates. "Includes" is
/// meant in that wide sense here.
class ZoneSearch {
public:
  using Node = std::uint32_t;

  /// Either may be empty.
  struct Listener {
    std::function<void(Node, const SymbolicState&)> onState;
    /// For each node that the crossing leads to, or that includes what it leads to.
    std::function<void(Node source, const Crossing&, Node target)> onCrossing;
  };

  /// If it `keepsCycles`, only an equal zone stands for one in which a response is owed. So each
  /// cycle among those is that of an endless run.
  ZoneSearch(ZoneGraph& graph, Listener listener, Budget& budget, bool keepsCycles = false);

  /// Expands one node. False once there is none left.
  bool advance();

  Node nodeCount() const { return static_cast<Node>(nodes_.size()); }
  /// There is none shorter.
  std::vector<Move> movesTo(Node node) const;

private:
  struct Entry {
    /// Nothing once it is no longer needed.
    std::optional<SymbolicState> state;
    Node parent = 0;
    std::uint32_t depth = 0;
    Move move;
    bool isIncluded = false;
  };

  struct Peer {
    Node node = 0;
    zones::Orders orders;
  };

  void expand(Node node);
  Node add(Entry entry);
  std::vector<Peer>& peersAt(Place place);
  void drop(Node node, std::uint32_t depth);

  ZoneGraph& graph_;
  Listener listener_;
  Budget& budget_;
  bool keepsCycles_;
  std::deque<Entry> nodes_;
  /// By place, the nodes that no other includes.
  std::vector<std::vector<Peer>> peers_;
  Node next_ = 0;
};

/// Throws `LimitReached` if the graph has left out readings, and so proves nothing.
void requireAllReadings(const ZoneGraph& graph);

}  // namespace lunsen::crsm
