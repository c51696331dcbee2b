#include "lunsen/compiler/crsm/dense/zone_search.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::crsm {

ZoneSearch::ZoneSearch(ZoneGraph& graph, Listener listener, Budget& budget, bool keepsCycles)
    : graph_(graph), listener_(std::move(listener)), budget_(budget), keepsCycles_(keepsCycles) {
  if (const Transition* const reading = graph.automaton().readings().first) {
    budget.suspect(remarkOnEndlessStates(*reading));
  }
}

bool ZoneSearch::advance() {
  budget_.beginPhase("searching zones");
  if (nodes_.empty()) {
    for (SymbolicState& state : graph_.firstStates()) {
      add({std::move(state)});
    }
  } else if (next_ < nodes_.size()) {
    expand(next_++);
  }
  budget_.admitStates(nodes_.size());
  if (graph_.automaton().readings().first != nullptr) {
    limitEndlessSearch(budget_);
  }
  return next_ < nodes_.size();
}

void ZoneSearch::expand(Node node) {
  Entry& entry = nodes_[node];
  if (!entry.state) {
    return;
  }
  const SymbolicState state = *entry.state;
  if (entry.isIncluded) {
    entry.state.reset();
  }
  for (const Move& move : graph_.movesFrom(state)) {
    const std::optional<Crossing> crossing = graph_.cross(state, move);
    for (SymbolicState& after :
         crossing ? graph_.statesAfter(*crossing) : std::vector<SymbolicState>{}) {
      const Node target = add({std::move(after), node, entry.depth + 1, move});
      if (listener_.onCrossing) {
        listener_.onCrossing(node, *crossing, target);
      }
    }
  }
}

ZoneSearch::Node ZoneSearch::add(Entry entry) {
  constexpr std::size_t mostPeersWithReadings = 2'000;
  SymbolicState& state = *entry.state;
  const Ceilings ceilings = graph_.ceilingsAt(state.place);
  const bool mustBeEqual = keepsCycles_ && state.place.isOwed;
  if (mustBeEqual) {
    state.zone.extrapolate(ceilings);
  }
  const auto standsFor = [&](const SymbolicState& one, const SymbolicState& other) {
    return one.isAtRest == other.isAtRest &&
           (mustBeEqual ? one.zone == other.zone : one.zone.simulates(other.zone, ceilings));
  };
  const zones::Orders orders = state.zone.orders(ceilings);
  std::vector<Peer>& peers = peersAt(state.place);
  budget_.spend(peers.size());
  for (const Peer& peer : llvm::reverse(peers)) {
    if (peer.orders.maySimulate(orders) && standsFor(*nodes_[peer.node].state, state)) {
      return peer.node;
    }
  }
  llvm::erase_if(peers, [&](const Peer& peer) {
    const bool isIncluded =
        orders.maySimulate(peer.orders) && standsFor(state, *nodes_[peer.node].state);
    if (isIncluded) {
      drop(peer.node, entry.depth);
    }
    return isIncluded;
  });
  if (peers.size() > mostPeersWithReadings && !budget_.limitsStates() &&
      graph_.automaton()[state.place.location].mayReadClock) {
    budget_.giveUp("the search is stopped");
  }
  const Node node = nodeCount();
  peers.push_back({node, orders});
  nodes_.push_back(std::move(entry));
  if (listener_.onState) {
    listener_.onState(node, *nodes_.back().state);
  }
  return node;
}

/// One that is nearer to the start than the node that includes it is still expanded, since it may
/// be on a shorter run.
void ZoneSearch::drop(Node node, std::uint32_t depth) {
  Entry& entry = nodes_[node];
  entry.isIncluded = true;
  if (node < next_ || entry.depth == depth) {
    entry.state.reset();
  }
}

std::vector<ZoneSearch::Peer>& ZoneSearch::peersAt(Place place) {
  const std::size_t index = 2 * std::size_t{indexOf(place.location)} + (place.isOwed ? 1 : 0);
  peers_.resize(std::max(peers_.size(), index + 1));
  return peers_[index];
}

std::vector<Move> ZoneSearch::movesTo(Node node) const {
  std::vector<Move> moves;
  for (; nodes_[node].depth > 0; node = nodes_[node].parent) {
    moves.push_back(nodes_[node].move);
  }
  std::ranges::reverse(moves);
  return moves;
}

void requireAllReadings(const ZoneGraph& graph) {
  if (const Transition* const reading = graph.sampledReading()) {
    throw LimitReached(nameOfReading(*reading) +
                       " can give endlessly many times, and only some were tried");
  }
}

}  // namespace lunsen::crsm
