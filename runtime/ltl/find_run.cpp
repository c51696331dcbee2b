#include "lunsen/runtime/ltl/find_run.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/ltl/strong_fairness.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ltl {
namespace {

using Link = Product::Link;
using Node = Product::Node;
using Path = std::vector<Link>;
using Team = RunGraph::Team;

/// The acceptance and fairness conditions that a loop through a state has yet to meet. A component
/// holds such a loop just if all its links together meet them. Under strong fairness a link can add
/// conditions, so there that is true only of the `stronglyFairComponents`.
class PendingConditions {
public:
  PendingConditions(const Product& product, const RunGraph& graph, Node start, Fairness fairness)
      : product_(product), graph_(graph), fairness_(fairness) {
    for (const RunGraph::Arc& arc : graph.arcs(product.stateOf(start))) {
      if (fairness == Fairness::Weak && arc.team != Team::Nobody) {
        waiting_.push_back(arc.team);
      }
    }
    sortUnique(waiting_);
    noteChancesAt(start);
  }

  bool areMet() const { return putOff_ == 0 && waiting_.empty() && owed_.empty(); }

  bool areReducedBy(const Link& link) const {
    const auto isOwed = [&](std::uint32_t thread) { return owed_.contains(thread); };
    return (putOff_ & ~link.putOff) != 0 ||
           llvm::any_of(graph_.membersOf(link.arc->team), isOwed) ||
           llvm::any_of(waiting_, [&](Team team) { return excuses(link, team); });
  }

  void take(const Link& link) {
    putOff_ &= link.putOff;
    llvm::erase_if(waiting_, [&](Team team) { return excuses(link, team); });
    noteChancesAt(link.source);
    for (const std::uint32_t thread : graph_.membersOf(link.arc->team)) {
      owed_.erase(thread);
    }
    noteChancesAt(link.target);
  }

private:
  /// Strong fairness owes a step to each thread that could move anywhere on the loop.
  void noteChancesAt(Node node) {
    if (fairness_ != Fairness::Strong) {
      return;
    }
    for (const RunGraph::Arc& arc : graph_.arcs(product_.stateOf(node))) {
      for (const std::uint32_t thread : graph_.membersOf(arc.team)) {
        if (hadChance_.insert(thread).second) {
          owed_.insert(thread);
        }
      }
    }
  }

  /// A member of the team moves, or the team can no longer move.
  bool excuses(const Link& link, Team team) const {
    const auto isMember = [&](std::uint32_t thread) {
      return sortedContains(graph_.membersOf(team), thread);
    };
    const auto isTeams = [&](const RunGraph::Arc& arc) { return arc.team == team; };
    return llvm::any_of(graph_.membersOf(link.arc->team), isMember) ||
           llvm::none_of(graph_.arcs(product_.stateOf(link.target)), isTeams);
  }

  const Product& product_;
  const RunGraph& graph_;
  Fairness fairness_;
  std::uint64_t putOff_ = ~std::uint64_t{0};
  std::vector<Team> waiting_;
  std::set<std::uint32_t> hadChance_;
  std::set<std::uint32_t> owed_;
};

class LassoFinder {
public:
  LassoFinder(const Product& product, const RunGraph& graph, Fairness fairness, Budget& budget)
      : product_(product),
        graph_(graph),
        fairness_(fairness),
        budget_(budget),
        components_(fairness == Fairness::Strong ? stronglyFairComponents(product, graph, budget)
                                                 : product.components()) {}

  /// The first node, and so the nearest, of a component with a loop that will do.
  std::optional<Node> findEntry() {
    std::vector<std::vector<Node>> members(components_.count());
    for (Node node = 0; node < product_.size(); ++node) {
      if (components_.onCycle(node)) {
        members[components_.of[node]].push_back(node);
      }
    }
    for (Node node = 0; node < product_.size(); ++node) {
      const std::vector<Node>& nodes = members[components_.of[node]];
      if (!nodes.empty() && nodes.front() == node && holdsLoop(nodes)) {
        return node;
      }
    }
    return std::nullopt;
  }

  Path loopFrom(Node entry) {
    PendingConditions pending(product_, graph_, entry, fairness_);
    Path loop;
    Node here = entry;
    while (!pending.areMet() || here != entry) {
      const auto isGoal = [&](const Link& link) {
        return pending.areMet() ? link.target == entry : pending.areReducedBy(link);
      };
      for (const Link& link : shortestPath(here, isGoal)) {
        pending.take(link);
        loop.push_back(link);
      }
      here = loop.back().target;
    }
    return loop;
  }

private:
  bool staysInside(const Link& link) const {
    return components_.of[link.source] == components_.of[link.target];
  }

  bool holdsLoop(const std::vector<Node>& nodes) {
    PendingConditions pending(product_, graph_, nodes.front(), fairness_);
    for (const Node node : nodes) {
      for (const Link& link : product_.links(node)) {
        if (staysInside(link)) {
          pending.take(link);
        }
      }
      budget_.spend();
    }
    return pending.areMet();
  }

  /// Inside one component, up to and including the first link that is a goal.
  Path shortestPath(Node start, llvm::function_ref<bool(const Link&)> isGoal) {
    llvm::DenseMap<Node, const Link*> arrival{{start, nullptr}};
    std::vector<Node> queue{start};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const Link& link : product_.links(queue[next])) {
        if (staysInside(link) && isGoal(link)) {
          return pathEndingIn(link, arrival);
        }
        if (staysInside(link) && arrival.try_emplace(link.target, &link).second) {
          queue.push_back(link.target);
        }
      }
      budget_.spend();
    }
    throw std::logic_error("a component does not hold the loop that it promised");
  }

  static Path pathEndingIn(const Link& last, const llvm::DenseMap<Node, const Link*>& arrival) {
    Path path;
    for (const Link* link = &last; link != nullptr; link = arrival.lookup(link->source)) {
      path.push_back(*link);
    }
    std::ranges::reverse(path);
    return path;
  }

  const Product& product_;
  const RunGraph& graph_;
  Fairness fairness_;
  Budget& budget_;
  Components components_;
};

void appendSteps(Evidence& evidence, const Path& path, const Product& product,
                 const Search& search) {
  for (const Link& link : path) {
    if (link.arc->step != RunGraph::stays) {
      evidence.steps.push_back(
          search.space().steps(search[product.stateOf(link.source)])[link.arc->step]);
    }
  }
}

void appendFacts(Evidence& evidence, Node node, const Product& product, const Search& search) {
  for (const Proposition proposition : product.propositions()) {
    evidence.facts.push_back(
        {proposition, search.space().satisfies(search[product.stateOf(node)], proposition)});
  }
}

}  // namespace

std::optional<Evidence> findRun(const Runs& runs, const Formula& formula, Fairness fairness,
                                Budget& budget) {
  const Product product(runs, formula, budget);
  Evidence evidence;
  // Any finite run can be continued fairly.
  if (const std::optional<Path>& path = product.decisivePath()) {
    appendSteps(evidence, *path, product, runs.search);
    appendFacts(evidence, path->empty() ? 0 : path->back().target, product, runs.search);
    return evidence;
  }
  LassoFinder finder(product, runs.graph, fairness, budget);
  const std::optional<Node> entry = finder.findEntry();
  if (!entry) {
    return std::nullopt;
  }
  appendSteps(evidence, product.pathTo(*entry), product, runs.search);
  const std::size_t stem = evidence.steps.size();
  appendSteps(evidence, finder.loopFrom(*entry), product, runs.search);
  if (evidence.steps.size() == stem) {
    evidence.ending = Ending::Stop;
    appendFacts(evidence, *entry, product, runs.search);
  } else {
    evidence.ending = Ending::Loop;
    evidence.loopStart = stem;
  }
  return evidence;
}

}  // namespace lunsen::ltl
