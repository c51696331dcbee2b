#include "lunsen/compiler/crsm/tick_space.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/readings.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {
namespace {

/// A run whose instants go further has no ticks before the last of them.
constexpr Time longestRunInTicks = 1000 * timeUnit;

void requireWhole(Time time, const char* what, SourceRange range) {
  if (time % timeUnit != 0) {
    failAt(range, fmt::format("{} is {}, but this needs whole ticks", what, showTime(time)),
           "take a smaller unit of time; simulation, invariants, deadlines and LTL without 'tick' "
           "allow fractions");
  }
}

}  // namespace

TickSpace::TickSpace(const System& system, std::vector<Time> instants, Budget& budget)
    : system_(system),
      instants_(std::move(instants)),
      budget_(budget),
      dynamics_(system, budget),
      codes_(system) {
  const auto reading = llvm::find_if(system.transitions, std::mem_fn(&Transition::readsClock));
  clockReading_ = reading == system.transitions.end() ? nullptr : &*reading;
}

PackedState TickSpace::initial() {
  if (clockReading_ != nullptr && instants_.empty()) {
    budget_.suspect(remarkOnEndlessStates(*clockReading_));
  }
  return pack(dynamics_.initial());
}

Condition TickSpace::expand(StateView state, Successors& successors) {
  if (clockReading_ != nullptr && instants_.empty()) {
    limitEndlessSearch(budget_);
  }
  const Configuration configuration = unpack(state);
  const std::vector<Step> all = stepsFrom(configuration);
  for (const Step& step : all) {
    std::ranges::copy(step.target, successors.add(step.label));
  }
  return all.empty() ? dynamics_.conditionAtRest(configuration) : Condition::Running;
}

std::vector<Step> TickSpace::steps(StateView state) {
  return stepsFrom(unpack(state));
}

/// Delta keeps an occurrence from enabling a rival at the same time, so the orders of those that
/// are due give just the maximal sets of the paper's phase 2.
std::vector<Step> TickSpace::stepsFrom(const Configuration& configuration) {
  const std::vector<Occurrence> possible = dynamics_.occurrences(configuration);
  std::vector<Step> all;
  bool canWait = !possible.empty();
  for (const Occurrence& occurrence : possible) {
    canWait = canWait && occurrence.latest > configuration.now;
    if (occurrence.time == configuration.now) {
      all.push_back(stepFor(occurrence, configuration));
    }
  }
  if (canWait) {
    all.push_back(stepOfTime(possible, configuration));
  }
  return all;
}

Step TickSpace::stepFor(const Occurrence& occurrence, Configuration configuration) {
  const Effect effect = dynamics_.perform(occurrence, configuration);
  const std::optional<std::string> action = actionOf(occurrence, effect, system_);
  return {action ? labels_.visible(*action) : Label::Tau, choicesOf(occurrence),
          pack(configuration)};
}

Step TickSpace::stepOfTime(std::span<const Occurrence> possible, Configuration configuration) {
  const Time now = configuration.now;
  const auto instant = std::ranges::upper_bound(instants_, now);
  const bool ticks = instant == instants_.end() || instants_.back() <= longestRunInTicks;
  const Time nextTick = ticks ? now - now % timeUnit + timeUnit : never;
  Time next = std::min(nextTick, instant == instants_.end() ? never : *instant);
  for (const Occurrence& occurrence : possible) {
    next = std::min(next, occurrence.time > now ? occurrence.time : occurrence.latest);
  }
  if (next > latestTime) {
    budget_.giveUp("the clock has passed " + showTime(latestTime));
  }
  configuration.now = next;
  return {next == nextTick ? labels_.visible(tickAction) : Label::Tau,
          {{threadOfTime()}},
          pack(configuration)};
}

std::vector<Choice> TickSpace::choicesOf(const Occurrence& occurrence) const {
  std::vector<Choice> choices;
  for (const TransitionId id : occurrence.transitions()) {
    choices.push_back({indexOf(system_.transitions[id].machine), indexOf(id)});
  }
  return choices;
}

std::vector<Step> TickSpace::stepsAlong(std::span<const Occurrence> run) {
  std::vector<Step> taken;
  PackedState state = initial();
  const auto take = [&](const std::vector<Choice>& choices) {
    std::vector<Step> possible = steps(state);
    const auto step = std::ranges::find(possible, choices, &Step::choices);
    if (step == possible.end()) {
      throw std::logic_error("the machines cannot take a run that was found for them");
    }
    state = taken.emplace_back(std::move(*step)).target;
  };
  const auto waitUntil = [&](Time time) {
    while (ConfigurationCodes::timeOf(state) < time) {
      take({{threadOfTime()}});
    }
  };
  for (const Occurrence& occurrence : run) {
    waitUntil(occurrence.time);
    take(choicesOf(occurrence));
  }
  waitUntil(instants_.back());
  return taken;
}

std::pair<std::vector<Occurrence>, Time> TickSpace::occurrencesIn(
    std::span<const Step> steps) const {
  std::vector<Occurrence> run;
  Time now = 0;
  for (const Step& step : steps) {
    if (step.choices.front().thread == threadOfTime()) {
      now = instants_.empty() ? now + timeUnit : ConfigurationCodes::timeOf(step.target);
      continue;
    }
    run.push_back({now, now, idAt<TransitionId>(step.choices.front().alternative)});
    if (step.choices.size() > 1) {
      run.back().receiver = idAt<TransitionId>(step.choices.back().alternative);
    }
  }
  return {std::move(run), now};
}

std::size_t TickSpace::stepsUpTo(std::size_t occurrences, std::span<const Step> steps) const {
  std::size_t count = 0;
  for (; occurrences > 0; ++count) {
    occurrences -= steps[count].choices.front().thread == threadOfTime() ? 0 : 1;
  }
  return count;
}

Label TickSpace::labelLike(Label label, const Labels& theirs) {
  return label == Label::Tau ? label : labels_.visible(theirs[label]);
}

bool TickSpace::satisfies(StateView state, Proposition proposition) {
  return dynamics_.satisfies(unpack(state), proposition);
}

std::vector<std::uint32_t> TickSpace::activeThreads(StateView state) {
  const Configuration configuration = unpack(state);
  std::vector<std::uint32_t> active;
  for (const MachineId id : system_.machines.ids()) {
    const bool hasEnded = system_.states[configuration.machines[id].state].transitions.empty();
    // A fault stops the whole system, which is not waiting.
    if (!hasEnded && !configuration.fault) {
      active.push_back(indexOf(id));
    }
  }
  return active;
}

PackedState TickSpace::pack(const Configuration& configuration) {
  if (instants_.empty()) {
    requireWholeTimes(configuration);
  }
  budget_.spend(configuration.machines.size());
  const bool keepsTime = clockReading_ != nullptr || !instants_.empty();
  return codes_.pack(configuration, keepsTime ? configuration.now : 0);
}

void TickSpace::requireWholeTimes(const Configuration& configuration) const {
  requireWhole(system_.delta, "delta", system_.deltaRange);
  for (const MachineState& machine : configuration.machines) {
    for (const Offer& offer : machine.offers) {
      const Transition& transition = system_.transitions[offer.transition];
      requireWhole(offer.low, "this bound", transition.low.range);
      if (offer.high != never) {
        requireWhole(offer.high, "this bound", transition.high->range);
      }
    }
  }
}

}  // namespace lunsen::crsm
