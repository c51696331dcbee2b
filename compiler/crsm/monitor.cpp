#include "lunsen/compiler/crsm/monitor.h"

#include <fmt/format.h>

#include "lunsen/compiler/crsm/observation.h"

namespace lunsen::crsm {

Monitor::Monitor(const System& system)
    : system_(system), invariants_(invariantsOf(system.declared)) {
  for (const Deadline& deadline : system.deadlines) {
    watches_.push_back({&deadline});
  }
}

void Monitor::testInvariants(const Configuration& configuration, Dynamics& dynamics) {
  const Observation observation(configuration, system_);
  for (const Property& property : invariants_) {
    if (!dynamics.satisfies(configuration, property.invariant)) {
      violations_.push_back({Violation::Kind::Invariant, property.name,
                             groundsOf(system_.declared, property.invariant, observation)});
    }
  }
}

void Monitor::noteAction(const std::string& action, Time now) {
  for (Watch& watch : watches_) {
    if (standsFor(watch.deadline->succession.response, action)) {
      watch.triggered.reset();
    }
    if (!watch.triggered && standsFor(watch.deadline->succession.trigger, action)) {
      watch.triggered = now;
    }
  }
}

Time Monitor::nextDeadline() const {
  Time next = never;
  for (const Watch& watch : watches_) {
    next = std::min(next, watch.due());
  }
  return next;
}

void Monitor::testDeadlines(Time time) {
  for (const Watch& watch : watches_) {
    if (!watch.triggered || watch.due() > time) {
      continue;
    }
    const auto& [name, succession, bound] = *watch.deadline;
    const std::string trigger =
        fmt::format("{} at {}", succession.trigger, showTime(*watch.triggered));
    const std::string ground =
        time == never ? fmt::format("{} never follows {}", succession.response, trigger)
                      : fmt::format("{} has not followed {} within {}", succession.response,
                                    trigger, showTime(bound));
    violations_.push_back({Violation::Kind::Deadline, name, {ground}});
  }
}

Time Monitor::Watch::due() const {
  return triggered ? *triggered + deadline->bound : never;
}

}  // namespace lunsen::crsm
