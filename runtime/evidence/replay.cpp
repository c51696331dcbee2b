#include "lunsen/runtime/evidence/replay.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/evidence/walk.h"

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
  Replayer(const Labels& searched, SourceMap& sourceMap, Budget& budget, PackedState start)
      : searched_(searched),
        sourceMap_(sourceMap),
        budget_(budget),
        walk_(sourceMap, budget, std::move(start)) {}

  void followSilently(const std::vector<std::vector<Choice>>& steps) {
    for (const std::vector<Choice>& choices : steps) {
      follow({Label::Tau, choices});
    }
  }

  Evidence run(const Evidence& evidence) && {
    Evidence replayed{.ending = evidence.ending,
                      .facts = evidence.facts,
                      .remarks = evidence.remarks,
                      .stuck = evidence.stuck,
                      .mayNotBeShortest = evidence.mayNotBeShortest};
    for (std::size_t index = 0; index < evidence.steps.size(); ++index) {
      if (evidence.ending == Ending::Loop && index == evidence.loopStart) {
        // A state that holds the time never comes again.
        require(index == 0 || evidence.steps[index - 1].target == evidence.steps.back().target ||
                sourceMap_.instantOf(walk_.state()));
        walk_.settle();
        replayed.loopStart = walk_.steps().size();
      }
      follow(evidence.steps[index]);
      followSilently(evidence.steps[index].aftermath);
    }
    conclude(evidence);
    for (const Evidence& branch : evidence.branches) {
      replayed.branches.push_back(
          Replayer(searched_, sourceMap_, budget_, walk_.state()).run(branch));
    }
    replayed.steps = walk_.steps();
    return replayed;
  }

private:
  void follow(const Step& wanted) {
    for (const Choice& choice : wanted.choices) {
      if (walk_.runPrivately(choice.thread)) {
        require(wanted.label == Label::Tau && wanted.choices.size() == 1);
        return;
      }
    }
    const std::vector<Step> possible = walk_.possibleSteps();
    const auto found = llvm::find_if(possible, [&](const Step& step) {
      return step.choices == wanted.choices && step.picks == wanted.picks &&
             (step.label == Label::Tau) == (wanted.label == Label::Tau) &&
             sourceMap_.space().labels()[step.label] == searched_[wanted.label];
    });
    require(found != possible.end());
    const std::vector<Event> events = sourceMap_.describe(walk_.state(), *found);
    walk_.take(*found);
    for (const Event& event : events) {
      finishStatement(event);
    }
  }

  void finishStatement(Event last) {
    while (last.continues && last.thread) {
      std::optional<Step> step = walk_.privateStep(*last.thread);
      if (!step) {
        return;
      }
      Event next = sourceMap_.describe(walk_.state(), *step).front();
      if (next.location != last.location) {
        return;
      }
      walk_.take(std::move(*step));
      last = std::move(next);
    }
  }

  void conclude(const Evidence& evidence) {
    const Ending ending = evidence.ending;
    if (ending == Ending::Fault) {
      runToFault();
    } else if (ending == Ending::Race) {
      runToRace();
    } else if (ending == Ending::Deadlock || ending == Ending::Stop || ending == Ending::Loop ||
               ending == Ending::Stuck || ending == Ending::Blocked) {
      walk_.settle();
      if (ending == Ending::Deadlock || ending == Ending::Stop) {
        joinWhoHasFinished();
      }
    }
    require(ending != Ending::Fault || walk_.condition() == Condition::Faulted);
    require(ending != Ending::Deadlock || walk_.condition() == Condition::Deadlocked);
    require(ending != Ending::Stop || !walk_.someThreadCanMove());
    for (const std::uint32_t thread : evidence.stuck) {
      require(ending == Ending::Blocked || !movesIn(walk_.possibleSteps(), thread));
    }
    for (const Fact& fact : evidence.facts) {
      require(sourceMap_.space().satisfies(walk_.state(), fact.proposition) == fact.holds);
    }
  }

  /// A search with symmetry puts off all the joins of a `parfor` until its last thread finishes.
  void joinWhoHasFinished() {
    const auto joins = [&](const Step& step) {
      return step.choices.size() == 2 &&
             sourceMap_.describe(walk_.state(), step).front().kind == Event::Kind::Join;
    };
    for (std::vector<Step> possible = walk_.possibleSteps(); llvm::any_of(possible, joins);
         possible = walk_.possibleSteps()) {
      walk_.take(*llvm::find_if(possible, joins));
      walk_.settle();
    }
  }

  /// Runs just the thread that is about to fault.
  void runToFault() {
    const std::size_t length = walk_.steps().size();
    const auto threads = static_cast<std::uint32_t>(sourceMap_.threadNames().size());
    for (std::uint32_t thread = 0; thread < threads && walk_.condition() != Condition::Faulted;
         ++thread) {
      walk_.backTo(length);
      walk_.runPrivately(thread);
    }
  }

  /// Runs just the two threads that are about to race.
  void runToRace() {
    const std::size_t length = walk_.steps().size();
    walk_.settle();
    const std::vector<Standing> racers = sourceMap_.racers(walk_.state());
    walk_.backTo(length);
    for (const Standing& racer : racers) {
      walk_.runPrivately(racer.thread);
    }
    require(!sourceMap_.racers(walk_.state()).empty());
  }

  const Labels& searched_;
  SourceMap& sourceMap_;
  Budget& budget_;
  Walk walk_;
};

}  // namespace

Evidence replay(const Evidence& evidence, const Labels& searched, SourceMap& sourceMap,
                Budget& budget) {
  Replayer replayer(searched, sourceMap, budget, sourceMap.space().initial());
  replayer.followSilently(sourceMap.opening());
  replayer.followSilently(sourceMap.furtherOpening);
  return std::move(replayer).run(evidence);
}

}  // namespace lunsen
