#include "lunsen/compiler/crsm/simulator.h"

#include <random>

#include <llvm/ADT/STLExtras.h>

namespace lunsen::crsm {
namespace {

class Simulator {
public:
  Simulator(const System& system, const SimulationSettings& settings, Budget& budget)
      : system_(system),
        settings_(settings),
        budget_(budget),
        dynamics_(system, budget),
        monitor_(system),
        random_(settings.seed),
        state_(dynamics_.initial()) {
    for (const MachineId id : system_.machines.ids()) {
      const Machine& machine = system_.machines[id];
      history_.push_back({.machine = id,
                          .state = machine.states.front(),
                          .changes = cellsOf(machine, machine.initialCells, system_)});
    }
  }

  TimedRun run() && {
    monitor_.testInvariants(state_, dynamics_);
    std::vector<Occurrence> possible = dynamics_.occurrences(state_);
    while (!possible.empty() && advanceTo(std::ranges::min(possible, {}, &Occurrence::time).time)) {
      for (const Occurrence& occurrence : selectFrom(std::move(possible))) {
        perform(occurrence);
      }
      possible = dynamics_.occurrences(state_);
    }
    return finish(possible.empty());
  }

  TimedRun runAlong(std::span<const Occurrence> occurrences, Time end) && {
    for (const Occurrence& occurrence : occurrences) {
      state_.now = occurrence.time;
      performAndRecord(occurrence);
    }
    state_.now = end;
    monitor_.testInvariants(state_, dynamics_);
    const bool stops = dynamics_.occurrences(state_).empty();
    if (!stops) {
      // A response that is due just now may still come.
      monitor_.testDeadlines(end - 1);
    }
    return finish(stops);
  }

private:
  TimedRun finish(bool stops) {
    if (stops) {
      monitor_.testDeadlines(never);
    }
    const Condition condition = stops ? dynamics_.conditionAtRest(state_) : Condition::Running;
    return {std::move(history_), condition, std::move(state_), monitor_.violations()};
  }

  bool hasViolation() const { return !monitor_.violations().empty(); }

  /// False if the run is cut before then.
  bool advanceTo(Time time) {
    if (hasViolation() || (settings_.steps && completed_ >= *settings_.steps)) {
      return false;
    }
    state_.now = std::min({time, settings_.until.value_or(never), monitor_.nextDeadline()});
    if (state_.now > latestTime) {
      budget_.giveUp("the clock has passed " + showTime(latestTime));
    }
    if (state_.now < time) {
      monitor_.testDeadlines(state_.now);
    }
    return state_.now == time;
  }

  /// Not a distribution, whose results would differ between standard libraries.
  std::uint64_t below(std::uint64_t bound) { return random_() % bound; }

  /// Phase 2. Taking the earliest in a random order can give each maximal set.
  std::vector<Occurrence> selectFrom(std::vector<Occurrence> possible) {
    llvm::erase_if(possible, [&](const Occurrence& one) { return one.time != state_.now; });
    std::vector<Occurrence> selected;
    Table<MachineId, bool> isTaken(system_.machines.size());
    for (; !possible.empty(); possible.pop_back()) {
      std::swap(possible[below(possible.size())], possible.back());
      const Occurrence& next = possible.back();
      const MachineId first = system_.transitions[next.transition].machine;
      const MachineId second = system_.transitions[next.receiver.value_or(next.transition)].machine;
      if (!isTaken[first] && !isTaken[second]) {
        isTaken[first] = true;
        isTaken[second] = true;
        selected.push_back(next);
      }
    }
    return selected;
  }

  void perform(const Occurrence& occurrence) {
    if (state_.fault || hasViolation()) {
      return;
    }
    if (!performAndRecord(occurrence).completes && !state_.fault) {
      chooseDuration(
          state_.machines[system_.transitions[occurrence.transition].machine].offers.front());
    }
    monitor_.testInvariants(state_, dynamics_);
  }

  Effect performAndRecord(const Occurrence& occurrence) {
    std::vector<std::pair<TransitionId, MachineState>> before;
    for (const TransitionId id : occurrence.transitions()) {
      before.emplace_back(id, state_.machines[system_.transitions[id].machine]);
    }
    const Effect effect = dynamics_.perform(occurrence, state_);
    if (effect.completes) {
      ++completed_;
      for (const auto& [transition, machine] : before) {
        record(transition, machine, effect.message);
      }
    }
    if (const std::optional<std::string> action = actionOf(occurrence, effect, system_)) {
      monitor_.noteAction(*action, state_.now);
    }
    return effect;
  }

  void chooseDuration(Offer& offer) {
    const Time grains = (offer.high - offer.low + settings_.grain - 1) / settings_.grain;
    offer.high =
        std::min(offer.high, offer.low + static_cast<Time>(below(grains + 1)) * settings_.grain);
    offer.low = offer.high;
  }

  void record(TransitionId id, const MachineState& before, std::optional<Integer> message) {
    const Transition& transition = system_.transitions[id];
    const std::vector<Integer>& cells = state_.machines[transition.machine].cells;
    budget_.spend(cells.size());
    history_.push_back({.time = state_.now,
                        .machine = transition.machine,
                        .transition = id,
                        .state = transition.target,
                        .start = before.isBusy ? before.since : state_.now,
                        .message = message,
                        .changes = changedCells(system_.machines[transition.machine], before.cells,
                                                cells, system_)});
  }

  const System& system_;
  const SimulationSettings& settings_;
  Budget& budget_;
  Dynamics dynamics_;
  Monitor monitor_;
  std::mt19937_64 random_;
  Configuration state_;
  History history_;
  std::uint64_t completed_ = 0;
};

}  // namespace

TimedRun simulate(const System& system, const SimulationSettings& settings, Budget& budget) {
  budget.beginPhase("simulating");
  return Simulator(system, settings, budget).run();
}

TimedRun runAlong(std::span<const Occurrence> occurrences, Time end, const System& system,
                  Budget& budget) {
  return Simulator(system, {}, budget).runAlong(occurrences, end);
}

}  // namespace lunsen::crsm
