#include "lunsen/compiler/crsm/dense/claims.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/crsm/dense/linear.h"

namespace lunsen::crsm {

DenseClaims::DenseClaims(const System& system, StageMaker makeStage, Budget& budget)
    : system_(system), makeStage_(std::move(makeStage)), budget_(budget) {}

std::vector<Claim> DenseClaims::deadlines() {
  std::vector<Claim> claims;
  for (const Deadline& deadline : system_.deadlines) {
    claims.push_back(
        claimOf(deadline.name, [this, &deadline](CheckOutcome& search, Budget& budget) {
          return runPast(deadline, automaton(), search, budget);
        }));
  }
  return claims;
}

std::vector<Query> DenseClaims::delays() {
  std::vector<Query> queries;
  for (const auto& [name, succession] : system_.delays) {
    const auto search = std::make_shared<CheckOutcome>(CheckOutcome{.countsZones = true});
    const auto answer = [this, search, &own = succession] {
      return describe(delaysOf(own, automaton(), *search, budget_), own);
    };
    queries.push_back({name, answer, search});
  }
  return queries;
}

std::vector<std::optional<Claim>> DenseClaims::claimsFor(std::span<const Property> properties,
                                                         const CheckSettings& settings) {
  reduces_ = settings.reduces;
  std::vector<Property> ofStates;
  llvm::copy_if(properties, std::back_inserter(ofStates), std::not_fn(&Property::needsGraph));
  const auto safety =
      std::make_shared<SafetySearch>(automaton(), ofStates, settings.goals, budget_);
  std::vector<std::optional<Claim>> claims;
  std::size_t count = 0;
  for (const Property& property : properties) {
    Refuter refute;
    if (!property.needsGraph()) {
      refute = [safety, index = count++](CheckOutcome& search, Budget& /*budget*/) {
        return safety->refute(index, search);
      };
    } else if (suitsZones(property, settings)) {
      refute = [this, property, settings](CheckOutcome& search, Budget& budget) {
        return runAgainst(property, settings, automaton(), search, budget);
      };
    }
    claims.push_back(refute ? std::optional(claimOf(property.name, refute)) : std::nullopt);
  }
  return claims;
}

std::vector<SourceRange> DenseClaims::transitionsThatNeverRun(Budget& budget) {
  const Table<TransitionId, bool> isTaken = transitionsTakenIn(automaton(), budget);
  // The copies of one transition begin at the same place.
  std::map<std::uint32_t, SourceRange> open;
  for (const Transition& transition : system_.transitions) {
    open[transition.range.begin] = transition.range;
  }
  for (const TransitionId id : isTaken.ids()) {
    if (isTaken[id]) {
      open.erase(system_.transitions[id].range.begin);
    }
  }
  std::vector<SourceRange> neverRun;
  llvm::append_range(neverRun, llvm::make_second_range(open));
  return neverRun;
}

Claim DenseClaims::claimOf(std::string name, Refuter refute) {
  const std::shared_ptr<Stage> stage = makeStage_();
  const auto search = std::make_shared<CheckOutcome>(CheckOutcome{.countsZones = true});
  const auto refuteOnStage = [=, this, refute = std::move(refute)](Budget& budget) {
    std::optional<TimedEvidence> found = refute(*search, budget);
    if (found) {
      auto& [occurrences, end] = found->timetable;
      occurrences = automaton().withAllStarts(occurrences, end, found->evidence.loopStart);
    }
    return found ? std::optional(stage->show(std::move(*found))) : std::nullopt;
  };
  return {.name = std::move(name), .refute = refuteOnStage, .subject = stage, .search = search};
}

/// Only when it is needed, since it compiles the system's data.
Automaton& DenseClaims::automaton() {
  return automaton_ ? *automaton_ : automaton_.emplace(system_, reduces_, budget_);
}

}  // namespace lunsen::crsm
