#include "lunsen/compiler/crsm/dense/delays.h"

#include <fmt/format.h>

#include "lunsen/runtime/support/graph.h"

namespace lunsen::crsm {
namespace {

using Node = ZoneSearch::Node;
using zones::Ceiling;

void searchAll(ZoneSearch& search, const ZoneGraph& graph) {
  while (search.advance()) {
    // The listener sees it all.
  }
  requireAllReadings(graph);
}

struct Prospects {
  bool isTriggered = false;
  bool mayWaitForEver = false;
  Node zones = 0;
};

/// Delta makes each cycle take time, so to wait for ever is to stop, or to go round one.
Prospects prospectsOf(const Succession& succession, Automaton& automaton, Budget& budget) {
  Prospects prospects;
  Graph waiting;
  std::vector<bool> isOwed;
  const auto onState = [&](Node /*node*/, const SymbolicState& state) {
    isOwed.push_back(state.place.isOwed);
    prospects.isTriggered |= state.place.isOwed;
    prospects.mayWaitForEver |= state.place.isOwed && state.isAtRest;
  };
  const auto endVerticesBefore = [&](Node node) {
    while (waiting.size() < node) {
      waiting.endVertex();
    }
  };
  const auto onCrossing = [&](Node source, const Crossing& crossing, Node target) {
    endVerticesBefore(source);
    if (isOwed[source] && !crossing.responds) {
      waiting.addEdge(target);
    }
  };
  ZoneGraph graph(automaton, {Stopwatch{.succession = succession}}, budget);
  ZoneSearch search(graph, {onState, onCrossing}, budget, true);
  searchAll(search, graph);
  prospects.zones = search.nodeCount();
  endVerticesBefore(prospects.zones);
  prospects.mayWaitForEver |=
      llvm::is_contained(stronglyConnectedComponents(waiting, budget).cyclic, true);
  return prospects;
}

/// The loosest bound on the delay, or else on its negation, at any response.
std::optional<zones::Bound> loosestBound(const Stopwatch& stopwatch, bool isNegated,
                                         Automaton& automaton, Budget& budget) {
  std::optional<zones::Bound> loosest;
  ZoneGraph graph(automaton, {stopwatch}, budget);
  const auto onCrossing = [&](Node /*source*/, const Crossing& crossing, Node /*target*/) {
    const zones::Clock clock = graph.stopwatchClock();
    if (crossing.responds) {
      loosest = std::max(loosest, std::optional(isNegated ? crossing.before.between(0, clock)
                                                          : crossing.before.between(clock, 0)));
    }
  };
  ZoneSearch search(graph, {.onCrossing = onCrossing}, budget);
  searchAll(search, graph);
  return loosest;
}

}  // namespace

std::optional<TimedEvidence> runPast(const Deadline& deadline, Automaton& automaton,
                                     CheckOutcome& search, Budget& budget) {
  const auto& [trigger, response] = deadline.succession;
  ZoneGraph graph(automaton,
                  {Stopwatch{.succession = deadline.succession, .ceiling = {deadline.bound}}},
                  budget);
  std::optional<Node> culprit;
  bool stops = false;
  const auto onState = [&](Node node, const SymbolicState& state) {
    if (!culprit && state.place.isOwed &&
        state.zone.admits(graph.exceeds(graph.stopwatchClock(), 0, deadline.bound))) {
      culprit = node;
      stops = state.isAtRest;
    }
  };
  ZoneSearch zones(graph, {onState}, budget);
  while (zones.advance() && !culprit) {
    search.states = zones.nodeCount();
  }
  search.states = zones.nodeCount();
  search.sawEveryState = !culprit;
  if (!culprit) {
    requireAllReadings(graph);
    return std::nullopt;
  }
  const Finish finish = stops ? Finish{.isAtRest = true} : Finish{.isPast = deadline.bound};
  const std::string remark = stops ? fmt::format("{} never follows {}", response, trigger)
                                   : fmt::format("{} has not followed {} within {}", response,
                                                 trigger, showTime(deadline.bound));
  return TimedEvidence{timetableOf(zones.movesTo(*culprit), finish, graph, budget),
                       {.ending = stops ? Ending::Stop : Ending::Open, .remarks = {remark}}};
}

/// A stopwatch that keeps only its lower bounds leaves finitely many zones that no earlier one
/// includes. One that keeps only its upper bounds does so if no response can be put off for ever.
Delays delaysOf(const Succession& succession, Automaton& automaton, CheckOutcome& search,
                Budget& budget) {
  const Prospects prospects = prospectsOf(succession, automaton, budget);
  search.states = prospects.zones;
  const Stopwatch soonest{Stopwatch::Start::EachTrigger, succession, {.upper = Ceiling::endless}};
  const Stopwatch latest{Stopwatch::Start::FirstTrigger, succession, {.lower = Ceiling::endless}};
  Delays delays{prospects.isTriggered, loosestBound(soonest, true, automaton, budget)};
  if (!prospects.mayWaitForEver) {
    delays.greatest = loosestBound(latest, false, automaton, budget);
  }
  return delays;
}

std::string describe(const Delays& delays, const Succession& succession) {
  if (!delays.least) {
    return delays.isTriggered ? "never" : succession.trigger + " never happens";
  }
  const std::string least =
      fmt::format("{} {}", delays.least->isStrict() ? "more than" : "at least",
                  showTime(-delays.least->value()));
  if (!delays.greatest) {
    return least + ", and perhaps never";
  }
  return fmt::format("{}, and {} {}", least, delays.greatest->isStrict() ? "less than" : "at most",
                     showTime(delays.greatest->value()));
}

}  // namespace lunsen::crsm
