#include "lunsen/compiler/crsm/dense/automaton.h"

namespace lunsen::crsm {

Automaton::Automaton(const System& system, bool reduces, Budget& budget)
    : system_(system),
      readings_(readingsOf(system)),
      earlyStarts_(system, reduces),
      dynamics_(system, budget),
      codes_(system) {
  intern(dynamics_.initial());
}

Arrival Automaton::follow(LocationId source, std::size_t choice, Time time) {
  Switch& edge = locations_[indexOf(source)].switches[choice];
  if (edge.arrival) {
    return *edge.arrival;
  }
  const bool readsTime = readings_.matters[edge.occurrence.transition];
  Configuration configuration = configurationOf(source);
  configuration.now = readsTime ? time : 0;
  const Effect effect = dynamics_.perform(edge.occurrence, configuration);
  const std::optional<std::string> action = actionOf(edge.occurrence, effect, system_);
  const Arrival arrival{intern(std::move(configuration)),
                        action ? labels_.visible(*action) : Label::Tau};
  if (!readsTime) {
    edge.arrival = arrival;
  }
  return arrival;
}

bool Automaton::satisfies(LocationId id, Proposition proposition) {
  return dynamics_.satisfies(configurationOf(id), proposition);
}

LocationId Automaton::intern(Configuration configuration) {
  earlyStarts_.applyTo(configuration);
  for (MachineState& machine : configuration.machines) {
    machine.since = configuration.now;
  }
  const PackedState words = codes_.pack(configuration, 0);
  const std::uint32_t number = packed_.intern(std::vector<Integer>(words.begin(), words.end()));
  if (number == locations_.size()) {
    locations_.push_back(locationOf(configuration));
  }
  return idAt<LocationId>(number);
}

Configuration Automaton::configurationOf(LocationId id) const {
  const std::span<const Integer> words = packed_[indexOf(id)];
  return codes_.unpack(PackedState(words.begin(), words.end()));
}

Location Automaton::locationOf(const Configuration& configuration) const {
  Location location{.ceilings = std::vector<zones::Ceiling>(system_.machines.size() + 1),
                    .atRest = dynamics_.conditionAtRest(configuration)};
  if (configuration.fault) {
    return location;
  }
  for (const MachineState& machine : configuration.machines) {
    location.mayReadClock = location.mayReadClock || readings_.liesAhead[machine.state];
    for (const Offer& offer : machine.offers) {
      addOffer(offer, configuration, location);
    }
  }
  return location;
}

void Automaton::addOffer(const Offer& offer, const Configuration& configuration,
                         Location& location) const {
  const Transition& transition = system_.transitions[offer.transition];
  Window window = windowOf(offer);
  zones::Ceiling& ceiling = location.ceilings[window.clock];
  if (configuration.machines[transition.machine].isBusy) {
    window = {window.clock, offer.low, offer.high};
    // It ends in any case, so its clock cannot make a deadlock, and may have two ceilings.
    ceiling = {offer.low == 0 ? zones::Ceiling::irrelevant : offer.low, offer.high};
  } else {
    ceiling.lower = ceiling.upper =
        std::max(ceiling.upper, window.closes == never ? window.opens : window.closes);
  }
  if (!transition.usesChannel()) {
    location.invariant.push_back(zones::atMost(window.clock, window.closes));
    location.switches.push_back({{.transition = offer.transition}, {window}});
  }
  for (const Offer& answer : dynamics_.answersTo(offer, configuration)) {
    location.switches.push_back({{.transition = offer.transition, .receiver = answer.transition},
                                 {window, windowOf(answer)}});
  }
}

/// Of a machine that is in a state. What needs no partner starts as soon as it can.
Window Automaton::windowOf(const Offer& offer) const {
  const Transition& transition = system_.transitions[offer.transition];
  const Time opens = system_.delta + (transition.isInternal() ? 0 : offer.low);
  if (!transition.usesChannel()) {
    return {clockOf(transition.machine), opens, opens};
  }
  return {clockOf(transition.machine), opens,
          offer.high == never ? never : system_.delta + offer.high};
}

}  // namespace lunsen::crsm
