#include "lunsen/compiler/crsm/monitor.h"

#include <fmt/format.h>

#include "lunsen/compiler/crsm/observation.h"

namespace lunsen::crsm {
namespace {

bool standsFor(const std::string& name, const std::string& action) {
  return name.ends_with('!') ? action.starts_with(name) : action == name;
}

}  // namespace

Monitor::Monitor(const System& system)
    : system_(system), invariants_(invariantsOf(system.declared)) {
  for (const NamedDeadline& deadline : system.deadlines) {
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
    if (standsFor(watch.named->deadline.response, action)) {
      watch.triggered.reset();
    }
    if (!watch.triggered && standsFor(watch.named->deadline.trigger, action)) {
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
    const Deadline& deadline = watch.named->deadline;
    const std::string trigger =
        fmt::format("{} at {}", deadline.trigger, showTime(*watch.triggered));
    const std::string ground = time == never
                                   ? fmt::format("{} never follows {}", deadline.response, trigger)
                                   : fmt::format("{} has not followed {} within {}",
                                                 deadline.response, trigger, deadline.ticks);
    violations_.push_back({Violation::Kind::Deadline, watch.named->name, {ground}});
  }
}

Time Monitor::Watch::due() const {
  const Wide bound = Wide{named->deadline.ticks} * timeUnit;
  return triggered ? static_cast<Time>(std::min<Wide>(*triggered + bound, never)) : never;
}

}  // namespace lunsen::crsm
