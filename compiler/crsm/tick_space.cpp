#include "lunsen/compiler/crsm/tick_space.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {
namespace {

/// Where the user sets no limit, a search that may never end stops here.
constexpr std::uint64_t mostStatesWithClock = 200'000;

// A state is these two words, and then one for each machine.
constexpr std::size_t timeWord = 0;
constexpr std::size_t faultWord = 1;
constexpr std::size_t firstMachineWord = 2;

}  // namespace

TickSpace::TickSpace(const System& system, Budget& budget)
    : system_(system), budget_(budget), dynamics_(system, budget) {
  requireWhole(system.delta, "delta", system.deltaRange);
  const auto reading = llvm::find_if(system.transitions, [](const Transition& transition) {
    return transition.kind == Transition::Kind::Clock && transition.operand;
  });
  clockReading_ = reading == system.transitions.end() ? nullptr : &*reading;
}

void TickSpace::requireWhole(Time time, const char* what, SourceRange range) {
  if (time % timeUnit != 0) {
    failAt(range,
           fmt::format("{} is {}, but a state space needs whole ticks", what, showTime(time)),
           "take a smaller unit of time; 'simulate' alone allows fractions");
  }
}

PackedState TickSpace::initial() {
  if (clockReading_ != nullptr) {
    budget_.suspect(
        fmt::format("the clock reading '{}' on line {} makes the time part of each state, so there "
                    "is no end to them",
                    clockReading_->text, clockReading_->range.location().line));
  }
  return pack(dynamics_.initial());
}

Condition TickSpace::expand(StateView state, Successors& successors) {
  if (clockReading_ != nullptr && !budget_.limitsStates() &&
      budget_.states() > mostStatesWithClock) {
    budget_.giveUp("the search is stopped");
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
    Configuration later = configuration;
    later.now += timeUnit;
    if (later.now > latestTime) {
      budget_.giveUp("the clock has passed " + showTime(latestTime));
    }
    all.push_back({labels_.visible(tickAction),
                   {{static_cast<std::uint32_t>(system_.machines.size())}},
                   pack(later)});
  }
  return all;
}

Step TickSpace::stepFor(const Occurrence& occurrence, Configuration configuration) {
  const Transition& transition = system_.transitions[occurrence.transition];
  const Effect effect = dynamics_.perform(occurrence, configuration);
  Step step{Label::Tau,
            {{indexOf(transition.machine), indexOf(occurrence.transition)}},
            pack(configuration)};
  if (const std::optional<TransitionId> receiver = occurrence.receiver) {
    step.choices.push_back({indexOf(system_.transitions[*receiver].machine), indexOf(*receiver)});
  }
  if (const std::optional<std::string> action = actionOf(occurrence, effect, system_)) {
    step.label = labels_.visible(*action);
  }
  return step;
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
  PackedState state(firstMachineWord);
  state[timeWord] = clockReading_ == nullptr ? 0 : configuration.now;
  state[faultWord] = configuration.fault ? pack(*configuration.fault) : 0;
  for (const MachineState& machine : configuration.machines) {
    state.push_back(pack(machine, configuration.now));
  }
  return state;
}

Word TickSpace::pack(const Fault& fault) {
  const auto [entry, isNew] =
      faultNumbers_.try_emplace({fault.range.begin, fault.what()}, faults_.size() + 1);
  if (isNew) {
    faults_.push_back(fault);
  }
  return entry->second;
}

/// The age past which waiting makes no further difference to the machine.
Time TickSpace::horizonOf(const MachineState& machine) const {
  Time horizon = 0;
  for (const Offer& offer : machine.offers) {
    const Transition& transition = system_.transitions[offer.transition];
    requireWhole(offer.low, "this bound", transition.low.range);
    if (offer.high != never) {
      requireWhole(offer.high, "this bound", transition.high->range);
    }
    horizon = std::max(horizon,
                       system_.delta + (offer.high == never ? offer.low : offer.high + timeUnit));
  }
  return horizon;
}

Word TickSpace::pack(const MachineState& machine, Time now) {
  std::vector<Integer> numbers = machine.cells;
  numbers.insert(numbers.end(), {indexOf(machine.state), machine.isBusy ? 1 : 0,
                                 std::min(now - machine.since, horizonOf(machine))});
  for (const Offer& offer : machine.offers) {
    numbers.insert(numbers.end(), {indexOf(offer.transition), offer.low, offer.high});
  }
  budget_.spend(numbers.size());
  return machineStates_.intern(numbers);
}

Configuration TickSpace::unpack(StateView state) const {
  Configuration configuration{static_cast<Time>(state[timeWord])};
  if (state[faultWord] != 0) {
    configuration.fault = faults_[state[faultWord] - 1];
  }
  for (const MachineId id : system_.machines.ids()) {
    const std::span<const Integer> numbers =
        machineStates_[static_cast<std::uint32_t>(state[firstMachineWord + indexOf(id)])];
    auto next = numbers.begin() + std::ssize(system_.machines[id].initialCells);
    MachineState machine{idAt<StateId>(next[0]),
                         next[1] != 0,
                         configuration.now - next[2],
                         {},
                         {numbers.begin(), next}};
    for (next += 3; next != numbers.end(); next += 3) {
      machine.offers.push_back({idAt<TransitionId>(next[0]), next[1], next[2]});
    }
    configuration.machines.add(std::move(machine));
  }
  return configuration;
}

}  // namespace lunsen::crsm
