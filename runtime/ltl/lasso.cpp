#include "lunsen/runtime/ltl/lasso.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/support/sorted.h"

namespace lunsen::ltl {
namespace {

using Node = ProductGraph::Node;
using Arc = ProductGraph::Arc;
using Path = ProductGraph::Path;

bool bringsCloser(const Conditions& arc, const Conditions& soFar) {
  Bits repaid = soFar.requests;
  repaid.remove(soFar.grants);
  repaid.keep(arc.grants);
  return !soFar.pending.isWithin(arc.pending) || !repaid.empty();
}

/// Goes to the nearest arc that meets some condition, again and again, and then home.
Path loopFrom(Node entry, const Component& component, ProductGraph& graph) {
  const auto staysInside = [&](const Arc& arc) {
    return sortedContains(component.nodes, arc.target) &&
           arc.link.conditions.requestsOnly(component.grants);
  };
  // Whichever arc comes first meets all but these.
  Conditions soFar;
  graph.expand(entry);
  for (std::size_t arc = 0; arc < graph.arcCount(); ++arc) {
    soFar.pending.add(graph.link(arc).conditions.pending);
  }
  Path loop;
  for (Node here = entry; loop.empty() || !soFar.areMet() || here != entry;
       here = loop.back().target) {
    const auto isGoal = [&](const Arc& arc) {
      return soFar.areMet() ? arc.target == entry : bringsCloser(arc.link.conditions, soFar);
    };
    for (const Arc& arc : graph.shortestPath(here, staysInside, isGoal)) {
      soFar.add(arc.link.conditions);
      loop.push_back(arc);
    }
  }
  return loop;
}

void appendSteps(Evidence& evidence, const Path& path, const ProductGraph& graph) {
  for (const Arc& arc : path) {
    if (arc.link.step != Product::stays) {
      const PackedState source = graph[arc.source];
      evidence.steps.push_back(
          graph.product().system().steps(Product::stateOf(source))[arc.link.step]);
    }
  }
}

void appendFacts(Evidence& evidence, StateView node, const Product& product) {
  for (const Proposition proposition : product.automaton().propositions()) {
    evidence.facts.push_back(
        {proposition, product.system().satisfies(Product::stateOf(node), proposition)});
  }
}

}  // namespace

Evidence runThrough(ProductGraph& graph, std::span<const Node> approach, const Component& component,
                    Node end) {
  Evidence evidence;
  Node here = approach.front();
  const auto goOn = [&](ProductGraph::ArcTest isAllowed, ProductGraph::ArcTest isGoal) {
    const Path path = graph.shortestPath(here, isAllowed, isGoal);
    appendSteps(evidence, path, graph);
    here = path.back().target;
  };
  for (const Node next : approach.subspan(1)) {
    const auto isNext = [&](const Arc& arc) { return arc.target == next; };
    goOn(isNext, isNext);
  }
  if (!sortedContains(component.nodes, here)) {
    goOn([&](const Arc& arc) { return arc.target < end; },
         [&](const Arc& arc) { return sortedContains(component.nodes, arc.target); });
  }
  const std::size_t stem = evidence.steps.size();
  // Any finite run can be continued fairly, so one that decides needs no loop.
  if (component.needsLoop) {
    appendSteps(evidence, loopFrom(here, component, graph), graph);
    evidence.ending = evidence.steps.size() == stem ? Ending::Stop : Ending::Loop;
  }
  if (evidence.ending == Ending::Loop) {
    evidence.loopStart = stem;
  } else {
    appendFacts(evidence, graph[here], graph.product());
  }
  return evidence;
}

}  // namespace lunsen::ltl
