#include "lunsen/runtime/check/check.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/logic/solver.h"
#include "lunsen/runtime/space/explore.h"

namespace lunsen {
namespace {

using Kind = Property::Kind;

Ending endingOf(Kind kind) {
  if (kind == Kind::Invariant) {
    return Ending::Violation;
  }
  return kind == Kind::FaultFree ? Ending::Fault : Ending::Deadlock;
}

class Checker {
public:
  Checker(StateSpace& space, std::span<const Property> properties, const CheckSettings& settings,
          Budget& budget)
      : space_(space), properties_(properties), settings_(settings), budget_(budget) {
    for (const Property& property : properties) {
      (property.kind == Kind::Formula ? formulas_ : openSafety_)
          .push_back(outcome_.verdicts.size());
      outcome_.verdicts.push_back({property.name});
    }
  }

  CheckOutcome run() && {
    try {
      Search search(space_, budget_);
      explore(search);
      checkFormulas(search);
    } catch (const LimitReached& limit) {
      outcome_.limit = limit.what();
    } catch (const std::bad_alloc&) {
      outcome_.limit = "ran out of memory";
    }
    return std::move(outcome_);
  }

private:
  void explore(Search& search) {
    while (!openSafety_.empty() || !formulas_.empty()) {
      if (!search.advance()) {
        outcome_.sawEveryState = true;
        break;
      }
      outcome_.states = search.stateCount();
      llvm::erase_if(openSafety_, [&](std::size_t index) { return refute(index, search); });
      if (!formulas_.empty()) {
        appendBatch(search, lts_);
      }
    }
    for (const std::size_t index : openSafety_) {
      outcome_.verdicts[index].holds = true;
    }
  }

  /// Looks through the current batch for a state that breaks a safety property.
  bool refute(std::size_t index, Search& search) {
    const Property& property = properties_[index];
    for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
      if (breaks(property, search, state)) {
        outcome_.verdicts[index].holds = false;
        outcome_.verdicts[index].evidence = {search.runTo(state), endingOf(property.kind),
                                             property.invariant};
        return true;
      }
    }
    return false;
  }

  bool breaks(const Property& property, const Search& search, State state) {
    if (property.kind == Kind::Invariant) {
      return !space_.satisfies(search[state], property.invariant);
    }
    return search.condition(state) ==
           (property.kind == Kind::FaultFree ? Condition::Faulted : Condition::Deadlocked);
  }

  void checkFormulas(const Search& search) {
    if (formulas_.empty()) {
      return;
    }
    lts_.labels = space_.labels();
    if (settings_.renaming) {
      lts_ = rename(lts_, settings_.renaming);
    }
    outcome_.actions = performedActions(lts_);
    const Lts incoming = lts_.reversed();
    for (const std::size_t index : formulas_) {
      const Formula& formula = properties_[index].formula;
      evaluatePredicates(formula, search);
      const Game game(formula, lts_, incoming, valuation_);
      outcome_.verdicts[index].holds = solve(game, budget_).winner[game.start()] == Player::Prover;
    }
  }

  void evaluatePredicates(const Formula& formula, const Search& search) {
    forEachSubformula(formula, [&](const Formula& part) {
      if (part.kind != Formula::Kind::Predicate || valuation_.contains(part.proposition)) {
        return;
      }
      std::vector<bool>& holds = valuation_[part.proposition];
      for (State state = 0; state < search.stateCount(); ++state) {
        holds.push_back(space_.satisfies(search[state], part.proposition));
        budget_.spend();
      }
    });
  }

  StateSpace& space_;
  std::span<const Property> properties_;
  const CheckSettings& settings_;
  Budget& budget_;
  std::vector<std::size_t> openSafety_;
  std::vector<std::size_t> formulas_;
  Lts lts_;
  Valuation valuation_;
  CheckOutcome outcome_;
};

}  // namespace

CheckOutcome check(StateSpace& space, std::span<const Property> properties,
                   const CheckSettings& settings, Budget& budget) {
  return Checker(space, properties, settings, budget).run();
}

}  // namespace lunsen
