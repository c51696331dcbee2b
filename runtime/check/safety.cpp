#include "lunsen/runtime/check/safety.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/cluster/on_ranks.h"

namespace lunsen {
namespace {

using Kind = Property::Kind;

bool breaks(const Property& property, StateSpace& space, StateView state, Condition condition) {
  if (property.kind == Kind::Invariant || property.kind == Kind::RaceFree) {
    return !space.satisfies(state, property.invariant);
  }
  return condition ==
         (property.kind == Kind::FaultFree ? Condition::Faulted : Condition::Deadlocked);
}

Evidence refutationOf(const Property& property, std::vector<Step> run) {
  if (property.kind == Kind::Invariant) {
    return {std::move(run), Ending::Violation, {{property.invariant, false}}};
  }
  if (property.kind == Kind::RaceFree) {
    return {std::move(run), Ending::Race};
  }
  return {std::move(run), property.kind == Kind::FaultFree ? Ending::Fault : Ending::Deadlock};
}

/// Finding stubborn sets slows a search by a third, which a reduction has to win back. It is judged
/// on the states seen so far, if those are enough to tell.
bool isWorthReducing(const Search& search) {
  constexpr State fewestToTell = 1000;
  if (search.batchEnd() < fewestToTell) {
    return true;
  }
  const std::unique_ptr<StateSpace> reduced = search.space().view(Preserving::Safety);
  Successors all(search[0].size());
  Successors kept(search[0].size());
  for (State state = 0; state < search.batchEnd(); ++state) {
    const PackedState words = search.copyOf(state);
    search.space().expand(words, all);
    reduced->expand(words, kept);
  }
  return kept.size() < all.size() / 10 * 9;
}

}  // namespace

SafetyChecker::SafetyChecker(std::span<const Property> properties, const CheckSettings& settings,
                             CheckOutcome& outcome, Budget& budget)
    : properties_(properties),
      settings_(settings),
      outcome_(outcome),
      budget_(budget),
      isReached_(settings.goals.size()) {
  for (std::size_t index = 0; index < properties.size(); ++index) {
    if (!properties[index].needsGraph()) {
      open_.push_back(index);
    }
  }
}

bool SafetyChecker::advance(Search& search) {
  if (!search.advance()) {
    concludeThatAllHold();
    return false;
  }
  inspectBatch(search);
  return true;
}

void SafetyChecker::inspectBatch(Search& search) {
  outcome_.states = search.statesOnAllRanks();
  for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
    lookForGoals(search.space(), search[state]);
  }
  llvm::erase_if(open_, [&](std::size_t index) { return refute(index, search); });
}

void SafetyChecker::checkAlone(StateSpace& space) {
  const bool offersViews = space.view(Preserving::Everything) != nullptr;
  Search search(space, budget_);
  const auto isSmall = [&] {
    return search.stateCount() <= settings_.smallSpace && budget_.wouldAdmit(search.stateCount());
  };
  while (!open_.empty() && (isSmall() || !offersViews)) {
    advance(search);
  }
  if (!open_.empty() && settings_.reduces) {
    dropImpossibleFaults(space);
  }
  if (open_.empty()) {
    return;
  }
  const Preserving preserving =
      settings_.reduces && isWorthReducing(search) ? Preserving::Safety : Preserving::Everything;
  if (settings_.cluster != nullptr) {
    checkOnRanks(space, preserving, *settings_.cluster);
  } else {
    checkOnThreads(space, preserving);
  }
}

bool SafetyChecker::refute(std::size_t index, Search& search) {
  const Property& property = properties_[index];
  std::optional<State> culprit;
  for (State state = search.batchBegin(); state < search.batchEnd() && !culprit; ++state) {
    if (breaks(property, search.space(), search.batch()[state], search.condition(state))) {
      culprit = state;
    }
  }
  std::optional<std::vector<Step>> run = search.runToAny(culprit);
  if (!run) {
    return false;
  }
  decide(index, refutationOf(property, std::move(*run)));
  return true;
}

void SafetyChecker::decide(std::size_t index, std::optional<Evidence> counterexample) {
  Verdict& verdict = outcome_.verdicts[index];
  verdict.holds = !counterexample;
  verdict.evidence = std::move(counterexample);
  if (settings_.onVerdict && settings_.cluster == nullptr) {
    settings_.onVerdict(index, verdict);
  }
}

void SafetyChecker::concludeThatAllHold() {
  outcome_.sawEveryState = true;
  for (const std::size_t index : open_) {
    decide(index, std::nullopt);
  }
  open_.clear();
  for (std::size_t goal = 0; goal < isReached_.size(); ++goal) {
    if (!isReached_[goal]) {
      outcome_.unreached.push_back(settings_.goals[goal]);
    }
  }
}

void SafetyChecker::lookForGoals(StateSpace& space, StateView state) {
  for (std::size_t goal = 0; goal < isReached_.size(); ++goal) {
    if (!isReached_[goal] && space.satisfies(state, settings_.goals[goal])) {
      isReached_[goal] = true;
    }
  }
}

void SafetyChecker::poolGoals(Cluster& cluster) {
  for (const Parcel& reached : cluster.gather({isReached_.begin(), isReached_.end()})) {
    for (std::size_t goal = 0; goal < reached.size(); ++goal) {
      isReached_[goal] = isReached_[goal] || reached[goal] != 0;
    }
  }
}

void SafetyChecker::dropImpossibleFaults(StateSpace& space) {
  llvm::erase_if(open_, [&](std::size_t index) {
    if (properties_[index].kind == Kind::FaultFree && !space.canFault()) {
      decide(index, std::nullopt);
    }
    return outcome_.verdicts[index].holds.has_value();
  });
}

/// A search without numbers only learns what is broken. One with numbers then finds the run.
void SafetyChecker::checkOnThreads(StateSpace& space, Preserving preserving) {
  std::vector<std::atomic<bool>> isBroken(properties_.size());
  const auto inspect = [&](StateSpace& view, const Batch& batch) {
    for (State state = batch.first(); state != batch.end(); ++state) {
      lookForGoals(view, batch[state]);
      for (const std::size_t index : open_) {
        if (breaks(properties_[index], view, batch[state], batch.condition(state))) {
          isBroken[index] = true;
        }
      }
    }
  };
  Search visit(space, budget_,
               {.storing = Storing::Presence,
                .preserving = preserving,
                .threads = settings_.threads,
                .inspect = inspect});
  outcome_.wasReduced = visit.space().isReduced();
  State searched = 0;
  while (!open_.empty()) {
    if (!visit.advance()) {
      concludeThatAllHold();
      return;
    }
    outcome_.states = visit.statesOnAllRanks();
    llvm::erase_if(open_, [&](std::size_t index) {
      if (isBroken[index]) {
        Search search(space, budget_, {.preserving = preserving, .threads = settings_.threads});
        explain(index, search);
        searched = std::max(searched, search.stateCount());
      }
      return isBroken[index].load();
    });
  }
  outcome_.states = searched;
}

void SafetyChecker::checkOnRanks(StateSpace& space, Preserving preserving, Cluster& cluster) {
  Search search(space, budget_, {.preserving = preserving, .ranks = onRanks(cluster, space)});
  outcome_.wasReduced = search.space().isReduced();
  while (!open_.empty()) {
    if (search.advance()) {
      inspectBatch(search);
    } else {
      poolGoals(cluster);
      concludeThatAllHold();
    }
  }
}

void SafetyChecker::explain(std::size_t index, Search& search) {
  outcome_.verdicts[index].holds = false;
  while (search.advance()) {
    if (refute(index, search)) {
      return;
    }
  }
  throw std::logic_error("the threads found a state that a search does not");
}

}  // namespace lunsen
