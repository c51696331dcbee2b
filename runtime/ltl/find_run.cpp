#include "lunsen/runtime/ltl/find_run.h"

#include "lunsen/runtime/ltl/lasso.h"
#include "lunsen/runtime/ltl/seeds.h"

namespace lunsen::ltl {
namespace {

class FarSearch {
public:
  FarSearch(StateSpace& system, SharedAutomaton& automaton, const FarSettings& settings,
            Budget& budget)
      : budget_(budget),
        threads_(settings.views ? settings.threads : 1),
        ownSystem_(settings.views ? settings.views() : nullptr),
        transients_(ownSystem_ ? *ownSystem_ : system, automaton, settings.views),
        product_(system, automaton, settings.fairness),
        graph_(product_, budget) {}

  Finding run() && {
    const std::optional<std::pair<PackedState, Component>> found = findComponent();
    if (!found) {
      return {.isCertain = true, .nodes = nodeCount()};
    }
    const auto& [seed, component] = *found;
    Finding finding{.nodes = nodeCount()};
    finding.isCertain = !component.needsLoop && component.nodes.front() == graph_.numberOf(seed);
    const ProductGraph::Node end = graph_.size();
    finding.run = runThrough(graph_, approachTo(seed), component, end);
    return finding;
  }

private:
  std::uint64_t nodeCount() const { return transientCount_ + graph_.size() - seedCount_; }

  /// With the seed from which it was reached.
  std::optional<std::pair<PackedState, Component>> findComponent() {
    CycleSearch cycles(graph_, CycleSearch::Aim::First, std::numeric_limits<State>::max(),
                       [this] { budget_.admitStates(nodeCount()); });
    constexpr std::uint64_t workInHandful = 1024;
    const std::size_t width = product_.initial().size();
    Seeds seeds(transients_, threads_, budget_);
    for (Seeds::Handful handful; !handful.isLast;) {
      handful = seeds.take();
      transientCount_ = handful.seen;
      for (StateView rest = handful.nodes; !rest.empty(); rest = rest.subspan(width)) {
        const StateView seed = rest.first(width);
        ++seedCount_;
        if (std::optional<Component> component = cycles.from(graph_.numberOf(seed))) {
          return std::pair{PackedState(seed.begin(), seed.end()), std::move(*component)};
        }
      }
      budget_.admitStates(nodeCount());
      budget_.spend(workInHandful);
    }
    return std::nullopt;
  }

  /// The search kept no numbers, so another finds the way.
  std::vector<ProductGraph::Node> approachTo(const PackedState& seed) {
    Search search(transients_, budget_, {.threads = threads_});
    while (search.advance()) {
      for (State node = search.batchBegin(); node < search.batchEnd(); ++node) {
        if (std::ranges::equal(search[node], seed)) {
          return numbersAlong(search.runTo(node));
        }
      }
    }
    throw std::logic_error("the threads found a node that a search does not");
  }

  std::vector<ProductGraph::Node> numbersAlong(const std::vector<Step>& run) {
    std::vector nodes{graph_.numberOf(product_.initial())};
    for (const Step& step : run) {
      nodes.push_back(graph_.numberOf(step.target));
    }
    return nodes;
  }

  Budget& budget_;
  unsigned threads_;
  /// The seeds may be sought on another thread.
  std::unique_ptr<StateSpace> ownSystem_;
  TransientSpace transients_;
  Product product_;
  ProductGraph graph_;
  std::uint64_t transientCount_ = 0;
  /// They are in both stores.
  std::uint64_t seedCount_ = 0;
};

}  // namespace

Finding findNearRun(StateSpace& system, SharedAutomaton& automaton, Fairness fairness,
                    std::uint64_t mostNodes, Budget& budget) {
  constexpr std::uint64_t arcsForEachNode = 10;
  Product product(system, automaton, fairness);
  ProductGraph graph(product, budget);
  const std::array start{graph.numberOf(product.initial())};
  ProductGraph::Node end = 0;
  for (std::uint64_t arcs = 0;
       end < graph.size() && std::max<std::uint64_t>(end, arcs / arcsForEachNode) < mostNodes;
       ++end) {
    if (!graph.expand(end)) {
      return {runThrough(graph, start, {.nodes = {end}, .needsLoop = false}, end + 1), true, end};
    }
    arcs += graph.arcCount();
  }
  Finding finding{.isCertain = end == graph.size(), .nodes = end};
  if (const std::optional<Component> nearest =
          CycleSearch(graph, CycleSearch::Aim::Lowest, end, [] {}).from(start.front())) {
    finding.run = runThrough(graph, start, *nearest, end);
  }
  return finding;
}

Finding findFarRun(StateSpace& system, SharedAutomaton& automaton, const FarSettings& settings,
                   Budget& budget) {
  return FarSearch(system, automaton, settings, budget).run();
}

}  // namespace lunsen::ltl
