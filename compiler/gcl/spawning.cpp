#include "lunsen/compiler/gcl/spawning.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/gcl/footprints.h"

namespace lunsen::gcl {
namespace {

using Points = std::set<PointId>;

/// Where a process can go from `starts` without spawning, short of its end.
Points reachedWithoutSpawning(const Points& starts, const Program& program) {
  Points reached;
  std::vector<PointId> pending(starts.begin(), starts.end());
  while (!pending.empty()) {
    const PointId point = program.settled(pending.back());
    pending.pop_back();
    if (point == PointId::End || !reached.insert(point).second) {
      continue;
    }
    for (const Command& command : program.points[point].commands) {
      if (!command.spawns()) {
        pending.push_back(command.next);
      }
    }
  }
  return reached;
}

/// Follows the count of processes upwards, with the points at which each may be at that count.
class Casting {
public:
  explicit Casting(const Program& program) : program_(program) { arriveAt({{program.start}}); }

  /// Some process spawns one more.
  void advance() {
    const std::size_t child = present_.size();
    std::vector<Points> next(child + 1);
    std::set<std::size_t> parents;
    for (std::size_t process = 0; process < child; ++process) {
      if (followSpawns(process, next)) {
        parents.insert(process);
      }
    }
    for (std::size_t process = 0; process < child; ++process) {
      const bool anotherMaySpawn = parents.size() > parents.count(process);
      if (anotherMaySpawn) {
        next[process].merge(present_[process]);
      }
    }
    arriveAt(std::move(next));
  }

  std::vector<Role> roles;

private:
  /// False if the process cannot spawn at this count.
  bool followSpawns(std::size_t process, std::vector<Points>& next) {
    bool spawns = false;
    for (const PointId point : present_[process]) {
      const std::vector<Command>& commands = program_.points[point].commands;
      for (const Command& command :
           llvm::make_filter_range(commands, std::mem_fn(&Command::spawns))) {
        next[process].insert(command.next);
        next.back().insert(command.child);
      }
      if (llvm::any_of(commands, std::mem_fn(&Command::spawns))) {
        roles[process].children[point].push_back(present_.size());
        spawns = true;
      }
    }
    return spawns;
  }

  void arriveAt(std::vector<Points> starts) {
    present_ = std::move(starts);
    roles.resize(present_.size());
    for (std::size_t process = 0; process < present_.size(); ++process) {
      present_[process] = reachedWithoutSpawning(present_[process], program_);
      roles[process].points.insert(present_[process].begin(), present_[process].end());
    }
  }

  const Program& program_;
  std::vector<Points> present_;
};

}  // namespace

std::optional<std::size_t> boundOnProcesses(const Program& program, std::size_t limit) {
  const Components components = stronglyConnectedComponents(flowOf(program));
  const auto componentOf = [&](PointId point) { return components.of[indexOf(point)]; };
  // By component, the descendants that a process there may yet have, up to `limit`.
  std::vector<std::size_t> descendants(components.count());
  for (const PointId point : pointsFromTheEnd(components)) {
    const std::uint32_t own = componentOf(point);
    for (const Command& command : program.points[point].commands) {
      std::size_t count = descendants[componentOf(command.next)];
      if (command.spawns()) {
        const bool repeats = componentOf(command.next) == own || componentOf(command.child) == own;
        count += repeats ? limit : 1 + descendants[componentOf(command.child)];
      }
      descendants[own] = std::clamp(count, descendants[own], limit);
    }
  }
  const std::size_t processes = 1 + descendants[componentOf(program.start)];
  return processes <= limit ? std::optional(processes) : std::nullopt;
}

std::vector<Role> rolesOf(const Program& program, std::size_t processes, Budget& budget) {
  Casting casting(program);
  while (casting.roles.size() < processes) {
    casting.advance();
    budget.spend(program.points.size());
  }
  return std::move(casting.roles);
}

}  // namespace lunsen::gcl
