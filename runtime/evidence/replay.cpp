#include "lunsen/runtime/evidence/replay.h"

#include <set>

#include <llvm/ADT/STLExtras.h>

namespace lunsen {
namespace {

void require(bool condition) {
  if (!condition) {
    throw std::logic_error("the evidence does not replay on the unreduced model");
  }
}

/// Private steps are put off until their thread's next other step, so that the run shows only what
/// it needs. Those that finish a statement are taken at once.
class Replayer {
public:
  Replayer(const Labels& searched, Narrator& narrator, Budget& budget)
      : searched_(searched),
        narrator_(narrator),
        space_(narrator.space()),
        budget_(budget),
        state_(space_.initial()) {
    for (const std::vector<Choice>& choices : narrator.opening()) {
      follow({Label::Tau, choices});
    }
  }

  Evidence run(const Evidence& evidence) && {
    for (const Step& step : evidence.steps) {
      follow(step);
    }
    conclude(evidence);
    return {std::move(steps_), evidence.ending, evidence.proposition};
  }

private:
  void follow(const Step& wanted) {
    for (const Choice& choice : wanted.choices) {
      if (!runPrivately(choice.thread)) {
        require(wanted.label == Label::Tau && wanted.choices.size() == 1);
        return;
      }
    }
    const std::vector<Step> possible = space_.steps(state_);
    const auto found = llvm::find_if(possible, [&](const Step& step) {
      return step.choices == wanted.choices &&
             (step.label == Label::Tau) == (wanted.label == Label::Tau) &&
             space_.labels()[step.label] == searched_[wanted.label];
    });
    require(found != possible.end());
    const std::vector<Event> events = narrator_.describe(state_, *found);
    take(*found);
    for (const Event& event : events) {
      finishStatement(event);
    }
  }

  void finishStatement(Event last) {
    while (last.continues && last.thread) {
      const std::optional<Step> step = privateStep(*last.thread);
      if (!step) {
        return;
      }
      Event next = narrator_.describe(state_, *step).front();
      if (next.location != last.location) {
        return;
      }
      take(*step);
      last = std::move(next);
    }
  }

  /// False if the thread's private steps never end. It is then taken once round their loop.
  bool runPrivately(std::uint32_t thread) {
    std::set<PackedState> seen{state_};
    while (const std::optional<Step> step = privateStep(thread)) {
      take(*step);
      if (!seen.insert(state_).second) {
        return false;
      }
    }
    return true;
  }

  std::optional<Step> privateStep(std::uint32_t thread) {
    for (Step& step : space_.steps(state_)) {
      if (step.choices.size() == 1 && step.choices.front().thread == thread) {
        return narrator_.isPrivate(state_, step) ? std::optional(std::move(step)) : std::nullopt;
      }
    }
    return std::nullopt;
  }

  void take(const Step& step) {
    budget_.spend(stepCost);
    steps_.push_back(step);
    state_ = step.target;
  }

  Condition condition() {
    Successors ignored(state_.size());
    return space_.expand(state_, ignored);
  }

  void conclude(const Evidence& evidence) {
    if (evidence.ending == Ending::Violation) {
      require(!space_.satisfies(state_, evidence.proposition));
      return;
    }
    const Condition wanted =
        evidence.ending == Ending::Fault ? Condition::Faulted : Condition::Deadlocked;
    const auto threads = static_cast<std::uint32_t>(narrator_.threadNames().size());
    for (std::uint32_t thread = 0; thread < threads && condition() != wanted; ++thread) {
      const std::size_t length = steps_.size();
      const PackedState before = state_;
      runPrivately(thread);
      if (wanted == Condition::Faulted && condition() != wanted) {
        steps_.resize(length);
        state_ = before;
      }
    }
    require(condition() == wanted);
  }

  static constexpr std::uint64_t stepCost = 64;

  const Labels& searched_;
  Narrator& narrator_;
  StateSpace& space_;
  Budget& budget_;
  PackedState state_;
  std::vector<Step> steps_;
};

}  // namespace

Evidence replay(const Evidence& evidence, const Labels& searched, Narrator& narrator,
                Budget& budget) {
  return Replayer(searched, narrator, budget).run(evidence);
}

}  // namespace lunsen
