#include "lunsen/compiler/gcl/classes.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/gcl/footprints.h"

namespace lunsen::gcl {
namespace {

class ClassSearch {
public:
  ClassSearch(const Program& program, std::size_t mostSteps, const ClassVisitors& visitors,
              Budget& budget)
      : program_(program),
        runner_(program, budget),
        futures_(futuresOf(program)),
        mostSteps_(mostSteps),
        visitors_(visitors),
        budget_(budget) {}

  void run() {
    bool goesOn = enter(runner_.start(), {});
    while (goesOn && !branchings_.empty()) {
      Branching& here = branchings_.back();
      trace_.resize(here.depth);
      const Option option = std::move(here.untried.back());
      here.untried.pop_back();
      std::vector<Option> asleep;
      llvm::copy_if(here.asleep, std::back_inserter(asleep), [&](const Option& other) {
        return !other.footprint.interferesWith(option.footprint);
      });
      here.asleep.push_back(option);
      Configuration state = here.untried.empty() ? std::move(here.state) : here.state;
      if (here.untried.empty()) {
        branchings_.pop_back();
      }
      trace_.push_back(option.step);
      runner_.take(option.step, state);
      goesOn = enter(std::move(state), std::move(asleep));
    }
  }

private:
  struct Option {
    Taken step;
    Footprint footprint;
  };

  struct Branching {
    std::size_t depth;
    Configuration state;
    std::vector<Option> untried;
    /// Those that would begin only runs of classes that have been seen.
    std::vector<Option> asleep;
  };

  /// By process.
  using Options = std::vector<std::optional<Option>>;

  bool enter(Configuration state, std::vector<Option> asleep) {
    budget_.admitStates(++visited_);
    const Options options = optionsIn(state);
    const std::vector<std::size_t> persistent = smallestPersistentSet(state, options);
    if (persistent.empty() || trace_.size() >= mostSteps_) {
      return visitors_.complete(trace_, state);
    }
    Branching branching{trace_.size(), std::move(state), {}, std::move(asleep)};
    for (const std::size_t process : llvm::reverse(persistent)) {
      if (llvm::none_of(branching.asleep,
                        [&](const Option& other) { return other.step.process == process; })) {
        branching.untried.push_back(*options[process]);
      }
    }
    if (!branching.untried.empty()) {
      branchings_.push_back(std::move(branching));
    }
    return true;
  }

  Options optionsIn(const Configuration& state) {
    Options options(state.processes.size());
    for (std::size_t process = 0; process < options.size(); ++process) {
      const PointId point = state.processes[process].point;
      if (const std::optional<Move> move = runner_.machine().moveOf(state, process)) {
        options[process] = {{process, *move}, footprintOf(*move, program_)};
      } else if (visitors_.blocked && state.processes[process].isLive()) {
        trace_.push_back({process, {point, &program_.points[point].commands.front()}});
        visitors_.blocked(trace_);
        trace_.pop_back();
      }
    }
    return options;
  }

  std::vector<std::size_t> smallestPersistentSet(const Configuration& state,
                                                 const Options& options) const {
    std::vector<std::size_t> smallest;
    for (std::size_t seed = 0; seed < options.size() && smallest.size() != 1; ++seed) {
      if (options[seed]) {
        std::vector<std::size_t> set = persistentSetFrom(seed, state, options);
        if (smallest.empty() || set.size() < smallest.size()) {
          smallest = std::move(set);
        }
      }
    }
    return smallest;
  }

  /// Processes that can move, such that nothing which the others may do disturbs their next steps.
  std::vector<std::size_t> persistentSetFrom(std::size_t seed, const Configuration& state,
                                             const Options& options) const {
    std::vector<bool> isMember(options.size());
    isMember[seed] = true;
    std::vector<std::size_t> members{seed};
    for (std::size_t next = 0; next < members.size(); ++next) {
      const std::optional<Option>& option = options[members[next]];
      const Footprint footprint =
          option ? option->footprint : footprintAt(state.processes[members[next]].point, program_);
      for (std::size_t other = 0; other < options.size(); ++other) {
        if (!isMember[other] && state.processes[other].isLive() &&
            footprint.interferesWith(futures_[state.processes[other].point])) {
          isMember[other] = true;
          members.push_back(other);
        }
      }
      budget_.spend(options.size());
    }
    std::erase_if(members, [&](std::size_t process) { return !options[process]; });
    std::ranges::sort(members);
    return members;
  }

  const Program& program_;
  Runner runner_;
  Table<PointId, Footprint> futures_;
  std::size_t mostSteps_;
  const ClassVisitors& visitors_;
  Budget& budget_;
  Trace trace_;
  std::vector<Branching> branchings_;
  std::uint64_t visited_ = 0;
};

}  // namespace

void forEachClass(const Program& program, std::size_t mostSteps, const ClassVisitors& visitors,
                  Budget& budget) {
  budget.beginPhase("searching");
  ClassSearch(program, mostSteps, visitors, budget).run();
}

}  // namespace lunsen::gcl
