#pragma once

#include <array>

#include "lunsen/compiler/gcl/run.h"

namespace lunsen::gcl {

struct RaceSettings {
  /// How the first run begins.
  Schedule schedule;
  /// Whether to follow the branches that the first run did not take.
  bool followsAll = false;
  std::size_t mostSteps = 1000;
  bool keepsTraces = false;
};

/// A symbolic trace, as text.
struct ShownTrace {
  Schedule schedule;
  std::vector<std::string> labels;
  std::optional<std::string> pathCondition;
  bool isExecutable = true;
};

struct RaceReport {
  /// The classes that come to one final state.
  struct Result {
    Run first;
    std::uint64_t classes = 0;
  };

  /// By the values of the shared variables.
  std::map<std::vector<Integer>, Result> results;
  /// The first few, and one run for each.
  std::vector<Run> deadlocks;
  std::vector<Run> faults;
  /// Why this is not all, if it is not.
  std::string limit;
  /// One for each class, and then some that cannot be executed.
  std::vector<ShownTrace> traces;

  std::uint64_t classCount() const;
  bool hasFailed() const { return results.size() > 1 || !deadlocks.empty() || !faults.empty(); }
};

/// The classes of Algorithm 1, each replayed. Throws `InputError` if the schedule cannot be
/// followed.
RaceReport findRaces(const Program& program, const RaceSettings& settings, Budget& budget);

/// The first two interfering labels on whose order the traces differ: in each trace, the place of
/// the one that goes first there.
std::optional<std::array<std::size_t, 2>> firstRace(const Trace& one, const Trace& other,
                                                    const Program& program);

}  // namespace lunsen::gcl
