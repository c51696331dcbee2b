#include "lunsen/compiler/gcl/races.h"

#include <list>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "lunsen/compiler/gcl/classes.h"
#include "lunsen/compiler/gcl/footprints.h"
#include "lunsen/compiler/gcl/path_condition.h"

namespace lunsen::gcl {
namespace {

constexpr std::size_t mostFailedRuns = 10;
constexpr std::size_t mostRejectedTraces = 50;

/// Whether they differ at most in the order in which the processes were spawned.
bool isSameDeadlock(const Configuration& one, const Configuration& other) {
  const auto waitsAlike = [](const Process& left, const Process& right) {
    return left.point == right.point && (!left.isLive() || left.locals == right.locals);
  };
  return one.shared == other.shared &&
         std::ranges::is_permutation(one.processes, other.processes, waitsAlike);
}

class RaceFinder {
public:
  RaceFinder(const Program& program, const RaceSettings& settings, Budget& budget)
      : program_(program), settings_(settings), budget_(budget), runner_(program, budget) {}

  RaceReport run() && {
    try {
      Run first = firstRun();
      if (settings_.followsAll) {
        search(program_);
      } else if (const std::optional<Trace> trace = successfulTrace(std::move(first))) {
        search(linearised(program_, *trace));
      }
    } catch (const LimitReached& limit) {
      report_.limit = limit.what();
    }
    if (report_.results.empty() && !report_.hasFailed() && report_.limit.empty()) {
      throw std::logic_error("a program has no run at all");
    }
    report_.traces.insert(report_.traces.end(), rejected_.begin(), rejected_.end());
    return std::move(report_);
  }

private:
  Run firstRun() const {
    const Schedule& schedule = settings_.schedule;
    Run run = runner_.follow(schedule);
    if (run.trace.size() < schedule.size()) {
      const std::size_t process = schedule[run.trace.size()];
      const char* reason =
          process >= run.last.processes.size()
              ? "has not been spawned"
              : (run.last.processes[process].isLive() ? "has a false guard" : "has ended");
      throw InputError({"--schedule"}, fmt::format("at step {}, {} {}", run.trace.size() + 1,
                                                   nameOfProcess(process), reason));
    }
    runner_.finish(run, settings_.mostSteps);
    return run;
  }

  /// The algorithm starts from a run that ends well. If the first does not, another is sought.
  std::optional<Trace> successfulTrace(Run first) {
    if (runner_.outcomeOf(first.last) == Outcome::Ended) {
      return std::move(first.trace);
    }
    note(std::move(first));
    std::optional<Trace> found;
    const auto complete = [&](const Trace& trace, const Configuration& last) {
      found = last.hasEnded() ? std::optional(trace) : std::nullopt;
      return !found;
    };
    if (report_.limit.empty()) {
      forEachClass(program_, settings_.mostSteps, {complete}, budget_);
    }
    return found;
  }

  void search(const Program& searched) {
    ClassVisitors visitors{[&](const Trace& trace, const Configuration& last) {
      // A permutation that is stuck may only have left the branches of the first run.
      if (settings_.followsAll || last.hasEnded() || last.hasFaulted()) {
        note(replay(trace, last));
      }
      return true;
    }};
    if (settings_.keepsTraces && !settings_.followsAll) {
      visitors.blocked = [&](const Trace& trace) {
        if (rejected_.size() < mostRejectedTraces) {
          rejected_.push_back(show(trace, false));
        }
      };
    }
    forEachClass(searched, settings_.mostSteps + settings_.schedule.size(), visitors, budget_);
  }

  Run replay(const Trace& trace, const Configuration& expected) const {
    Run run = runner_.follow(scheduleOf(trace));
    if (run.trace.size() != trace.size() || run.last.shared != expected.shared) {
      throw std::logic_error("a schedule does not replay");
    }
    return run;
  }

  void note(Run run) {
    const Outcome outcome = runner_.outcomeOf(run.last);
    if (outcome == Outcome::Cut) {
      report_.limit = "a run was cut at " + counted(run.trace.size(), "step");
    } else if (outcome == Outcome::Ended) {
      noteResult(std::move(run));
    } else if (outcome == Outcome::Faulted) {
      noteFaults(std::move(run));
    } else {
      noteDeadlock(std::move(run));
    }
  }

  /// Many classes can come to one fault, so a run is kept only if it shows a new one.
  void noteFaults(Run run) {
    const std::size_t known = faultsSeen_.size();
    for (const Process& process : run.last.processes) {
      if (process.fault) {
        faultsSeen_.emplace(program_.points[process.point].range.begin, *process.fault);
      }
    }
    if (faultsSeen_.size() > known && report_.faults.size() < mostFailedRuns) {
      report_.faults.push_back(std::move(run));
    }
  }

  void noteDeadlock(Run run) {
    const auto isSame = [&](const Run& other) { return isSameDeadlock(run.last, other.last); };
    if (report_.deadlocks.size() < mostFailedRuns &&
        std::ranges::none_of(report_.deadlocks, isSame)) {
      report_.deadlocks.push_back(std::move(run));
    }
  }

  void noteResult(Run run) {
    if (settings_.keepsTraces) {
      report_.traces.push_back(show(run.trace, true));
    }
    if (RaceReport::Result& result = report_.results[run.last.shared]; ++result.classes == 1) {
      result.first = std::move(run);
    }
  }

  ShownTrace show(const Trace& trace, bool isExecutable) const {
    return {scheduleOf(trace), labelsOf(trace, program_), pathConditionOf(trace, program_),
            isExecutable};
  }

  const Program& program_;
  const RaceSettings& settings_;
  Budget& budget_;
  Runner runner_;
  RaceReport report_;
  std::vector<ShownTrace> rejected_;
  /// Where the statement begins, and the operation that has no value.
  std::set<std::pair<std::uint32_t, ExprId>> faultsSeen_;
};

/// For each label, a number for its process that does not depend on the schedule.
std::vector<std::uint32_t> identitiesIn(
    const Trace& trace, Interner<std::uint32_t, std::pair<std::uint32_t, std::size_t>>& births) {
  std::vector<std::uint32_t> ofProcess{births.intern({0, 0})};
  std::vector<std::size_t> children(1);
  std::vector<std::uint32_t> identities;
  for (const auto& [process, move] : trace) {
    identities.push_back(ofProcess[process]);
    if (move.command != nullptr && move.command->spawns()) {
      ofProcess.push_back(births.intern({ofProcess[process], ++children[process]}));
      children.push_back(0);
    }
  }
  return identities;
}

}  // namespace

std::uint64_t RaceReport::classCount() const {
  std::uint64_t count = 0;
  for (const auto& [values, result] : results) {
    count += result.classes;
  }
  return count;
}

RaceReport findRaces(const Program& program, const RaceSettings& settings, Budget& budget) {
  return RaceFinder(program, settings, budget).run();
}

/// Takes the labels of `one` out of `other` in turn, until one of them cannot be moved to the
/// front.
std::optional<std::array<std::size_t, 2>> firstRace(const Trace& one, const Trace& other,
                                                    const Program& program) {
  Interner<std::uint32_t, std::pair<std::uint32_t, std::size_t>> births;
  const std::vector<std::uint32_t> ours = identitiesIn(one, births);
  const std::vector<std::uint32_t> theirs = identitiesIn(other, births);
  std::list<std::size_t> left(other.size());
  std::iota(left.begin(), left.end(), 0);
  for (std::size_t index = 0; index < one.size(); ++index) {
    const Footprint footprint = footprintOf(one[index].move, program);
    const auto stop = std::ranges::find_if(left, [&](std::size_t place) {
      return theirs[place] == ours[index] ||
             footprint.interferesWith(footprintOf(other[place].move, program));
    });
    if (stop != left.end() && theirs[*stop] != ours[index]) {
      return std::array{index, *stop};
    }
    left.erase(stop, stop == left.end() ? stop : std::next(stop));
  }
  return std::nullopt;
}

}  // namespace lunsen::gcl
