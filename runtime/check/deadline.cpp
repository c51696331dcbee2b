#include "lunsen/runtime/check/deadline.h"

#include <fmt/format.h>

#include "lunsen/runtime/check/refutations.h"
#include "lunsen/runtime/simulation/watched_space.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen {
namespace {

bool isNamed(const std::string& action, const std::string& name) {
  return name.ends_with('!') ? action.starts_with(name) : action == name;
}

/// The watch is 0 while no response is owed, and otherwise 1 more than the ticks it has been owed.
Word watchAfter(Word watch, const std::string& action, const Deadline& deadline) {
  if (isNamed(action, deadline.response)) {
    watch = 0;
  }
  if (watch == 0) {
    return isNamed(action, deadline.trigger) ? 1 : 0;
  }
  return action == tickAction ? watch + 1 : watch;
}

}  // namespace

std::optional<Evidence> runPast(const Deadline& deadline, StateSpace& space, Budget& budget) {
  WatchedSpace watched(space, [&](Word watch, const std::string& action) {
    return watchAfter(watch, action, deadline);
  });
  const auto isLate = [&](StateView state) { return state.back() > deadline.ticks + 1; };
  const auto misses = [&](StateView state, Condition condition) {
    return isLate(state) || (state.back() != 0 && condition != Condition::Running);
  };
  std::optional<std::vector<Step>> run = shortestRunTo(misses, watched, budget);
  if (!run) {
    return std::nullopt;
  }
  const bool stops = !isLate(run->back().target);
  WatchedSpace::release(*run);
  if (stops) {
    return Evidence{std::move(*run),
                    Ending::Stop,
                    {},
                    {fmt::format("{} never follows {}", deadline.response, deadline.trigger)}};
  }
  return Evidence{std::move(*run),
                  Ending::Open,
                  {},
                  {fmt::format("{} has not followed {} within {}", deadline.response,
                               deadline.trigger, counted(deadline.ticks, "tick"))}};
}

}  // namespace lunsen
