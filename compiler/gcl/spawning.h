#pragma once

#include <map>
#include <optional>
#include <set>

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::gcl {

/// The most processes that a run can have, with the first. Nothing if that may pass `limit`.
std::optional<std::size_t> boundOnProcesses(const Program& program, std::size_t limit);

/// What the process with one number may be, in any run. Numbers follow the order of spawning, so
/// under another schedule the same number may run other code.
struct Role {
  /// All the points at which it may be, but for the end.
  std::set<PointId> points;
  /// By point, the numbers that a process which it spawns from there may get.
  std::map<PointId, std::vector<std::size_t>> children;
};

/// By number. `processes` is the bound above.
std::vector<Role> rolesOf(const Program& program, std::size_t processes, Budget& budget);

}  // namespace lunsen::gcl
