#include "lunsen/runtime/check/check.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/check/safety.h"
#include "lunsen/runtime/logic/strategy_evidence.h"
#include "lunsen/runtime/ltl/find_run.h"
#include "lunsen/runtime/space/explore.h"

namespace lunsen {
namespace {

using Kind = Property::Kind;

class Checker {
public:
  Checker(StateSpace& space, std::span<const Property> properties, const CheckSettings& settings,
          Budget& budget)
      : space_(space), properties_(properties), settings_(settings), budget_(budget) {
    for (const Property& property : properties) {
      if (property.kind == Kind::Modal || property.kind == Kind::Linear) {
        (property.kind == Kind::Modal ? modal_ : linear_).push_back(outcome_.verdicts.size());
      }
      outcome_.verdicts.push_back({property.name});
    }
  }

  CheckOutcome run() && {
    try {
      SafetyChecker safety(properties_, outcome_, budget_);
      if (modal_.empty() && linear_.empty()) {
        safety.checkAlone(space_, settings_);
      } else {
        checkWithFormulas(safety);
      }
    } catch (const LimitReached& limit) {
      outcome_.limit = limit.what();
    } catch (const std::bad_alloc&) {
      outcome_.limit = "ran out of memory";
    }
    return std::move(outcome_);
  }

private:
  void checkWithFormulas(SafetyChecker& safety) {
    Search search(space_, budget_);
    while (safety.advance(search)) {
      appendBatch(search, lts_);
      if (!linear_.empty()) {
        runGraph_.appendBatch(search);
      }
    }
    finishGraph();
    budget_.beginPhase("checking formulas");
    checkModal(search);
    checkLinear(search);
  }

  void finishGraph() {
    lts_.labels = space_.labels();
    if (settings_.renaming) {
      lts_ = rename(lts_, settings_.renaming);
    }
    outcome_.actions = performedActions(lts_);
  }

  /// The action that formulas see in a label of the space.
  std::optional<std::string> actionOf(Label label) const {
    if (label == Label::Tau) {
      return std::nullopt;
    }
    const std::string& name = space_.labels()[label];
    return settings_.renaming ? settings_.renaming(name) : name;
  }

  void checkModal(const Search& search) {
    const Lts incoming = modal_.empty() ? Lts() : lts_.reversed();
    const StepFinder findStep = [&](State source, Edge edge) {
      const auto seen =
          edge.label == Label::Tau ? std::nullopt : std::optional(lts_.labels[edge.label]);
      const std::vector<Step> steps = space_.steps(search[source]);
      return *llvm::find_if(steps, [&](const Step& step) {
        return std::ranges::equal(step.target, search[edge.target]) && actionOf(step.label) == seen;
      });
    };
    for (const std::size_t index : modal_) {
      const Formula& formula = properties_[index].modal;
      evaluatePredicates(formula, search);
      const Game game(formula, lts_, incoming, valuation_);
      const Solution solution = solve(game, budget_);
      Verdict& verdict = outcome_.verdicts[index];
      verdict.holds = solution.winner[game.start()] == Player::Prover;
      if (!*verdict.holds || settings_.wantsWitnesses) {
        verdict.evidence = evidenceFrom(game, solution, findStep, budget_);
      }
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

  void checkLinear(const Search& search) {
    ltl::Runs runs{search, runGraph_};
    for (const Label label : space_.labels().ids()) {
      runs.actions.add(actionOf(label));
    }
    for (const std::size_t index : linear_) {
      const ltl::Formula& formula = properties_[index].linear;
      Verdict& verdict = outcome_.verdicts[index];
      verdict.evidence =
          findRun(runs, {ltl::Formula::Kind::Not, {formula}}, settings_.fairness, budget_);
      verdict.holds = !verdict.evidence;
      if (*verdict.holds && settings_.wantsWitnesses) {
        verdict.evidence = findRun(runs, formula, settings_.fairness, budget_);
      }
    }
  }

  StateSpace& space_;
  std::span<const Property> properties_;
  const CheckSettings& settings_;
  Budget& budget_;

  std::vector<std::size_t> modal_;
  std::vector<std::size_t> linear_;
  Lts lts_;
  ltl::RunGraph runGraph_;
  Valuation valuation_;
  CheckOutcome outcome_;
};

}  // namespace

CheckOutcome check(StateSpace& space, std::span<const Property> properties,
                   const CheckSettings& settings, Budget& budget) {
  return Checker(space, properties, settings, budget).run();
}

}  // namespace lunsen
