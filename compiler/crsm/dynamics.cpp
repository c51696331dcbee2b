#include "lunsen/compiler/crsm/dynamics.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/observation.h"
#include "lunsen/compiler/lunsen/check/walk.h"

namespace lunsen::crsm {

std::optional<std::string> actionOf(const Occurrence& occurrence, const Effect& effect,
                                    const System& system) {
  const Transition& transition = system.transitions[occurrence.transition];
  if (effect.completes && occurrence.receiver) {
    return system.actionOn(transition.channel, effect.message);
  }
  if (effect.completes && transition.label) {
    return transition.activity;
  }
  return std::nullopt;
}

Configuration Dynamics::initial() {
  Configuration configuration;
  for (const Machine& machine : system_.machines) {
    const MachineId id = configuration.machines.add({.cells = machine.initialCells});
    enter(id, machine.states.front(), configuration);
  }
  return configuration;
}

/// Guards and bounds are evaluated just here, since nothing but the machine can change them.
void Dynamics::enter(MachineId machine, StateId state, Configuration& configuration) {
  MachineState& own = configuration.machines[machine];
  own = {.state = state, .since = configuration.now, .cells = std::move(own.cells)};
  memory_.load(machine, own.cells);
  try {
    for (const TransitionId id : system_.states[state].transitions) {
      if (isEnabled(system_.transitions[id])) {
        own.offers.push_back(offerOf(id));
      }
    }
  } catch (const Fault& fault) {
    configuration.fault = configuration.fault.value_or(fault);
  }
}

bool Dynamics::isEnabled(const Transition& transition) {
  return (!transition.guard || memory_.valueOf(*transition.guard) != 0) &&
         (!transition.index ||
          memory_.valueOf(*transition.index) == system_.channels[transition.channel].code);
}

Offer Dynamics::offerOf(TransitionId id) {
  const Transition& transition = system_.transitions[id];
  const Offer offer{id, memory_.valueOf(transition.low),
                    transition.high ? memory_.valueOf(*transition.high) : never};
  if (offer.low > offer.high) {
    throw Fault(transition.machine, transition.range,
                fmt::format("the lower bound of '{}', {}, is above its upper bound, {}",
                            transition.text, showTime(offer.low), showTime(offer.high)));
  }
  if (transition.isInternal() && offer.high == never) {
    throw Fault(transition.machine, transition.range,
                fmt::format("the internal command '{}' has no upper bound", transition.text));
  }
  return offer;
}

std::vector<Occurrence> Dynamics::occurrences(const Configuration& configuration) const {
  std::vector<Occurrence> found;
  if (configuration.fault) {
    return found;
  }
  for (const MachineState& machine : configuration.machines) {
    const Time ready = machine.since + system_.delta;
    for (const Offer& offer : machine.offers) {
      const Transition& transition = system_.transitions[offer.transition];
      if (machine.isBusy) {
        found.push_back({std::max(configuration.now, machine.since + offer.low),
                         machine.since + offer.high, offer.transition});
      } else if (transition.isInternal()) {
        found.push_back({ready, ready, offer.transition});
      } else if (transition.kind == Transition::Kind::Clock) {
        found.push_back({ready + offer.low, ready + offer.low, offer.transition});
      } else if (transition.kind == Transition::Kind::Send) {
        addCommunications(offer, configuration, found);
      }
    }
    budget_.spend(machine.offers.size() + 1);
  }
  return found;
}

void Dynamics::addCommunications(const Offer& offer, const Configuration& configuration,
                                 std::vector<Occurrence>& found) const {
  const Time sent = configuration.machines[system_.transitions[offer.transition].machine].since;
  for (const Offer& answer : answersTo(offer, configuration)) {
    const Time asked = configuration.machines[system_.transitions[answer.transition].machine].since;
    const Time opens = std::max(sent + offer.low, asked + answer.low) + system_.delta;
    const Time closes = std::min(sent + offer.high, asked + answer.high) + system_.delta;
    // The state space forgets how long ago a window closed.
    if (const Time time = std::max(opens, configuration.now); time <= closes) {
      found.push_back({time, time, offer.transition, answer.transition});
    }
    budget_.spend();
  }
}

llvm::SmallVector<Offer, 2> Dynamics::answersTo(const Offer& offer,
                                                const Configuration& configuration) const {
  llvm::SmallVector<Offer, 2> answers;
  const Transition& send = system_.transitions[offer.transition];
  if (send.kind != Transition::Kind::Send || !system_.channels[send.channel].isConnected()) {
    return answers;
  }
  for (const Offer& answer :
       configuration.machines[*system_.channels[send.channel].receiver].offers) {
    const Transition& receive = system_.transitions[answer.transition];
    if (receive.kind == Transition::Kind::Receive && receive.channel == send.channel) {
      answers.push_back(answer);
    }
  }
  return answers;
}

Effect Dynamics::perform(const Occurrence& occurrence, Configuration& configuration) {
  const Transition& transition = system_.transitions[occurrence.transition];
  MachineState& machine = configuration.machines[transition.machine];
  if (transition.isInternal() && !machine.isBusy) {
    machine.offers = {
        *std::ranges::find(machine.offers, occurrence.transition, &Offer::transition)};
    machine.isBusy = true;
    machine.since = configuration.now;
    return {};
  }
  Effect effect{true};
  try {
    effect.message = execute(occurrence, configuration);
  } catch (const Fault& fault) {
    configuration.fault = fault;
    return {};
  }
  enter(transition.machine, transition.target, configuration);
  if (occurrence.receiver) {
    const Transition& answer = system_.transitions[*occurrence.receiver];
    enter(answer.machine, answer.target, configuration);
  }
  return effect;
}

std::optional<Integer> Dynamics::execute(const Occurrence& occurrence,
                                         Configuration& configuration) {
  const Transition& transition = system_.transitions[occurrence.transition];
  std::vector<Integer>& cells = configuration.machines[transition.machine].cells;
  memory_.load(transition.machine, cells);
  if (!transition.operand) {
    memory_.run(transition.program, cells);
    return std::nullopt;
  }
  if (!occurrence.receiver) {
    memory_.receive(*transition.operand, configuration.now, cells);
    return std::nullopt;
  }
  const Integer message = memory_.valueOf(*transition.operand);
  const Transition& answer = system_.transitions[*occurrence.receiver];
  std::vector<Integer>& theirs = configuration.machines[answer.machine].cells;
  memory_.load(answer.machine, theirs);
  memory_.receive(*answer.operand, message, theirs);
  return message;
}

bool Dynamics::satisfies(const Configuration& configuration, Proposition proposition) {
  const checked::Program& declared = system_.declared;
  const std::vector<const checked::Expr*> properties = propertiesOf(declared);
  if (indexOf(proposition) >= properties.size()) {
    const auto label = idAt<checked::LabelId>(indexOf(proposition) - properties.size());
    return Observation(configuration, system_).threadsAt(label, {}) > 0;
  }
  memory_.beginCensus();
  for (const MachineId id : system_.machines.ids()) {
    const MachineState& machine = configuration.machines[id];
    memory_.enrol(id, machine.cells, labelAt(machine, system_));
  }
  try {
    return memory_.valueOf(*properties[indexOf(proposition)]) != 0;
  } catch (const Fault&) {
    return truthWithoutValue(declared, proposition);
  }
}

Condition Dynamics::conditionAtRest(const Configuration& configuration) const {
  if (configuration.fault) {
    return Condition::Faulted;
  }
  const auto hasEnded = [&](const MachineState& machine) {
    return system_.states[machine.state].transitions.empty();
  };
  return llvm::all_of(configuration.machines, hasEnded) ? Condition::Ended : Condition::Deadlocked;
}

}  // namespace lunsen::crsm
