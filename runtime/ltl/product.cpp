#include "lunsen/runtime/ltl/product.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ltl {

Product::Product(const Runs& runs, const Formula& formula, Budget& budget)
    : runs_(runs), automaton_(formula, budget), nodes_{{0, automaton_.initial(), 0}} {
  numbers_[{0, indexOf(automaton_.initial())}] = 0;
  for (Node node = 0; node < size() && !decisive_; ++node) {
    expand(node);
    budget.spend(links(node).size() + 1);
  }
}

void Product::expand(Node node) {
  const Pair pair = nodes_[node];
  const std::uint64_t truths = truthsAt(pair.state);
  const auto satisfiesAll = [](Automaton::Move move) {
    return move.next == Automaton::StateId::Satisfied;
  };
  if (llvm::any_of(movesOver(pair.automatonState, truths, Label::Tau), satisfiesAll)) {
    decisive_ = pathTo(node);
  }
  for (const RunGraph::Arc& arc : runs_.graph.arcs(pair.state)) {
    for (const Automaton::Move move : movesOver(pair.automatonState, truths, arc.label)) {
      const auto [entry, isNew] = numbers_.try_emplace({arc.target, indexOf(move.next)}, size());
      if (isNew) {
        nodes_.push_back({arc.target, move.next, links_.size()});
      }
      links_.push_back({node, entry->second, &arc, move.putOff});
    }
  }
  offsets_.push_back(links_.size());
}

std::uint64_t Product::truthsAt(State state) const {
  const PackedState words = runs_.search.copyOf(state);
  std::uint64_t truths = 0;
  for (const Proposition proposition : llvm::reverse(propositions())) {
    truths = truths * 2 + (runs_.search.space().satisfies(words, proposition) ? 1 : 0);
  }
  return truths;
}

/// Over the position of the state, and then that of the action if it is visible.
const std::vector<Automaton::Move>& Product::movesOver(Automaton::StateId automatonState,
                                                       std::uint64_t truths, Label label) {
  const auto [entry, isNew] = moves_.try_emplace({automatonState, truths, label});
  std::vector<Automaton::Move>& moves = entry->second;
  if (!isNew) {
    return moves;
  }
  const std::optional<std::string>& action = runs_.actions[label];
  for (const Automaton::Move first : automaton_.moves(automatonState, {truths})) {
    for (const Automaton::Move second :
         action ? automaton_.moves(first.next, {truths, &*action}) : std::vector{first}) {
      moves.push_back({second.next, first.putOff & second.putOff});
    }
  }
  sortUnique(moves);
  return moves;
}

std::vector<Product::Link> Product::pathTo(Node node) const {
  std::vector<Link> path;
  for (; node != 0; node = path.back().source) {
    path.push_back(links_[nodes_[node].parentLink]);
  }
  std::ranges::reverse(path);
  return path;
}

Components Product::components(const std::vector<bool>& isBarred) const {
  Graph graph;
  for (Node node = 0; node < size(); ++node) {
    if (isBarred.empty() || !isBarred[node]) {
      for (const Link& link : links(node)) {
        graph.addEdge(link.target);
      }
    }
    graph.endVertex();
  }
  return stronglyConnectedComponents(graph);
}

}  // namespace lunsen::ltl
