#include "lunsen/compiler/crsm/dense/linear.h"

#include <llvm/ADT/STLExtras.h>

namespace lunsen::crsm {
namespace {

/// The zones with no inclusion, so that each endless path is that of a run: see Tripakis, Yovine
/// and Bouajjani, "Checking Timed Büchi Automata Emptiness Efficiently". One tick stands for all
/// the time between two occurrences, if there is any.
class ZoneSpace : public StateSpace {
public:
  ZoneSpace(ZoneGraph& graph, Budget& budget) : graph_(graph), budget_(budget) {}

  PackedState initial() override { return {numberOf(graph_.firstStates(), Phase::JustEntered)}; }

  Condition expand(StateView state, Successors& successors) override {
    if (graph_.automaton().readings().first != nullptr) {
      limitEndlessSearch(budget_);
    }
    const std::vector<Link> links = linksFrom(state.front());
    for (const Link& link : links) {
      *successors.add(link.label) = link.target;
    }
    return links.empty() ? graph_.automaton()[locationOf(state)].atRest : Condition::Running;
  }

  std::vector<Step> steps(StateView state) override { return stepsOfOneThread(*this, state); }

  bool satisfies(StateView state, Proposition proposition) override {
    return graph_.automaton().satisfies(locationOf(state), proposition);
  }

  const Labels& labels() const override { return graph_.automaton().labels(); }

  /// Those of a run from `source`, without its ticks.
  std::vector<Move> movesIn(std::span<const Step> steps, Word source) {
    std::vector<Move> moves;
    for (const Step& step : steps) {
      const std::vector<Link> links = linksFrom(std::exchange(source, step.target.front()));
      if (const std::optional<Move> move = links[step.choices.front().alternative].move) {
        moves.push_back(*move);
      }
    }
    return moves;
  }

private:
  enum class Phase : std::uint8_t { JustEntered, HasWaited, AtRest };

  /// The parts share a place.
  struct Moment {
    std::vector<SymbolicState> parts;
    Phase phase;
  };

  struct Link {
    Label label;
    Word target;
    std::optional<Move> move;
  };

  LocationId locationOf(StateView state) const {
    return moments_[state.front()].parts.front().place.location;
  }

  Word numberOf(std::vector<SymbolicState> parts, Phase phase) {
    std::vector<std::int64_t> key{indexOf(parts.front().place.location), indexOf(phase)};
    for (SymbolicState& part : parts) {
      part.zone.extrapolate(graph_.ceilingsAt(part.place));
      llvm::transform(part.zone.bounds(), std::back_inserter(key),
                      std::mem_fn(&zones::Bound::code));
    }
    const Word number = numbers_.intern(key);
    if (number == moments_.size()) {
      moments_.push_back({std::move(parts), phase});
    }
    return number;
  }

  std::vector<Link> linksFrom(Word number) {
    const Moment& moment = moments_[number];
    std::vector<Link> links;
    if (moment.phase == Phase::AtRest) {
      return links;
    }
    for (const SymbolicState& part : moment.parts) {
      for (const auto& [move, crossing] : crossingsFrom(part, moment.phase == Phase::HasWaited)) {
        addArrivals(move, crossing, links);
      }
      if (moment.phase == Phase::JustEntered && !crossingsFrom(part, true).empty()) {
        links.push_back({graph_.automaton().tick(), numberOf({part}, Phase::HasWaited)});
      }
    }
    return links;
  }

  std::vector<std::pair<Move, Crossing>> crossingsFrom(const SymbolicState& state, bool waits) {
    std::vector<std::pair<Move, Crossing>> crossings;
    for (Move move : graph_.movesFrom(state)) {
      move.waits = waits;
      if (std::optional<Crossing> crossing = graph_.cross(state, move)) {
        crossings.emplace_back(move, std::move(*crossing));
      }
    }
    return crossings;
  }

  /// A part from which nothing can happen is left out, unless the run really stops there.
  void addArrivals(const Move& move, const Crossing& crossing, std::vector<Link>& links) {
    for (const SymbolicState& part : graph_.statesAfter(crossing)) {
      if (part.isAtRest) {
        links.push_back({crossing.action, numberOf({part}, Phase::AtRest), move});
      } else if (!crossingsFrom(part, true).empty() || !crossingsFrom(part, false).empty()) {
        links.push_back({crossing.action, numberOf({part}, Phase::JustEntered), move});
      }
    }
  }

  ZoneGraph& graph_;
  Budget& budget_;
  SequenceTable numbers_;
  std::deque<Moment> moments_;
};

/// The times of a loop may differ from round to round. They are chosen with some rounds in view.
TimedEvidence withTimes(Evidence evidence, ZoneSpace& space, const ZoneGraph& graph,
                        Budget& budget) {
  constexpr int roundsInView = 3;
  const std::vector<Step> steps = std::exchange(evidence.steps, {});
  const Word start = space.initial().front();
  std::vector<Move> moves = space.movesIn(steps, start);
  const std::size_t length = moves.size();
  if (evidence.ending == Ending::Loop) {
    evidence.loopStart = space.movesIn(std::span(steps).first(evidence.loopStart), start).size();
    const std::vector<Move> loop(moves.begin() + static_cast<std::ptrdiff_t>(evidence.loopStart),
                                 moves.end());
    for (int round = 1; round < roundsInView; ++round) {
      llvm::append_range(moves, loop);
    }
  }
  const bool stops = evidence.ending != Ending::Loop && evidence.ending != Ending::Open;
  Timetable timetable = timetableOf(moves, {.isAtRest = stops}, graph, budget);
  timetable.occurrences.resize(length);
  timetable.end = length == 0 ? 0 : timetable.occurrences.back().time;
  return {std::move(timetable), std::move(evidence)};
}

}  // namespace

bool suitsZones(const Property& property, const CheckSettings& settings) {
  bool namesTick = false;
  forEachSubformula(property.linear,
                    [&](const ltl::Formula& part) { namesTick |= part.action == tickAction; });
  return property.kind == Property::Kind::Linear && !namesTick && !settings.wantsWitnesses &&
         property.fairness.value_or(settings.fairness) != ltl::Fairness::Strong;
}

std::optional<TimedEvidence> runAgainst(const Property& property, const CheckSettings& settings,
                                        Automaton& automaton, CheckOutcome& search,
                                        Budget& budget) {
  ZoneGraph graph(automaton, {Stopwatch{.start = Stopwatch::Start::EachStep, .ceiling = {0, 0}}},
                  budget);
  ZoneSpace space(graph, budget);
  Property unfair = property;
  unfair.fairness = ltl::Fairness::None;
  CheckOutcome outcome = check(space, {&unfair, 1}, {.renaming = settings.renaming}, budget);
  Verdict& verdict = outcome.verdicts.front();
  search.states = outcome.states;
  search.sawEveryState = verdict.holds == true;
  search.actions = outcome.actions;
  if (verdict.evidence) {
    return withTimes(std::move(*verdict.evidence), space, graph, budget);
  }
  if (!outcome.limit.empty()) {
    throw LimitReached(outcome.limit);
  }
  requireAllReadings(graph);
  return std::nullopt;
}

}  // namespace lunsen::crsm
