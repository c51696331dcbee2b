#include "lunsen/runtime/check/check.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/check/conjuncts.h"
#include "lunsen/runtime/check/safety.h"
#include "lunsen/runtime/check/stuck_threads.h"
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
      outcome_.verdicts.push_back({property.name});
      notePredicatesOf(property);
    }
  }

  CheckOutcome run() && {
    try {
      SafetyChecker safety(properties_, settings_, outcome_, budget_);
      if (llvm::any_of(properties_, std::mem_fn(&Property::needsGraph))) {
        checkOnGraph(safety);
      } else {
        safety.checkAlone(space_);
      }
    } catch (const LimitReached& limit) {
      outcome_.limit = limit.what();
    } catch (const std::bad_alloc&) {
      outcome_.limit = "ran out of memory";
    }
    return std::move(outcome_);
  }

private:
  void notePredicatesOf(const Property& property) {
    forEachSubformula(property.modal, [&](const Formula& part) {
      if (part.kind == Formula::Kind::Predicate) {
        valuation_.try_emplace(part.proposition);
      }
    });
    forEachSubformula(property.linear, [&](const ltl::Formula& part) {
      if (part.kind == ltl::Formula::Kind::Predicate) {
        valuation_.try_emplace(part.proposition);
      }
    });
  }

  std::vector<std::size_t> indicesOf(Kind kind) const {
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < properties_.size(); ++index) {
      if (properties_[index].kind == kind) {
        indices.push_back(index);
      }
    }
    return indices;
  }

  void announce(std::size_t index) const {
    if (settings_.onVerdict) {
      settings_.onVerdict(index, outcome_.verdicts[index]);
    }
  }

  void checkOnGraph(SafetyChecker& safety) {
    const bool needsThreads =
        !indicesOf(Kind::Linear).empty() || !indicesOf(Kind::NeverStuck).empty();
    Search search(space_, budget_, {.threads = settings_.threads});
    while (safety.advance(search)) {
      appendBatch(search, lts_);
      evaluatePredicates(search);
      if (needsThreads) {
        runGraph_.appendBatch(search);
      }
    }
    finishGraph();
    budget_.beginPhase("checking formulas");
    checkModal(search);
    checkLinear(search);
    checkNeverStuck(search);
  }

  void evaluatePredicates(const Search& search) {
    for (auto& [proposition, holds] : valuation_) {
      for (State state = search.batchBegin(); state < search.batchEnd(); ++state) {
        holds.push_back(space_.satisfies(search[state], proposition));
        budget_.spend();
      }
    }
  }

  void finishGraph() {
    lts_.labels = space_.labels();
    if (settings_.renaming) {
      lts_ = rename(lts_, settings_.renaming);
    }
    outcome_.actions = performedActions(lts_);
    for (State state = 0; state < lts_.stateCount() && !outcome_.hasSilentSteps; ++state) {
      outcome_.hasSilentSteps = !lts_.silentEdges(state).empty();
    }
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
    const std::vector<std::size_t> modal = indicesOf(Kind::Modal);
    const Lts incoming = modal.empty() ? Lts() : lts_.reversed();
    const StepFinder findStep = [&](State source, Edge edge) {
      const auto seen =
          edge.label == Label::Tau ? std::nullopt : std::optional(lts_.labels[edge.label]);
      const std::vector<Step> steps = space_.steps(search[source]);
      return *llvm::find_if(steps, [&](const Step& step) {
        return std::ranges::equal(step.target, search[edge.target]) && actionOf(step.label) == seen;
      });
    };
    const auto judge = [&](const Formula& formula, bool wantsWitness, Verdict& verdict) {
      const Game game(formula, lts_, incoming, valuation_);
      const Solution solution = solve(game, budget_);
      verdict.holds = solution.winner[game.start()] == Player::Prover;
      if (!*verdict.holds || wantsWitness) {
        verdict.evidence = evidenceFrom(game, solution, findStep, budget_);
      }
    };
    for (const std::size_t index : modal) {
      decide(index, properties_[index].modal, judge);
    }
  }

  template <class AnyFormula, class Judge>
  void decide(std::size_t index, const AnyFormula& formula, const Judge& judge) {
    const std::vector<std::string>& conjuncts = properties_[index].conjuncts;
    const auto judgePart = [&](std::optional<std::size_t> conjunct, bool wantsWitness,
                               Verdict& verdict) {
      judge(conjunct ? formula.operands[*conjunct] : formula, wantsWitness, verdict);
    };
    judgeByConjuncts(conjuncts, judgePart, settings_.wantsWitnesses, outcome_.verdicts[index]);
    announce(index);
  }

  void checkLinear(const Search& search) {
    ltl::Runs runs{search, runGraph_};
    for (const Label label : space_.labels().ids()) {
      runs.actions.add(actionOf(label));
    }
    for (const std::size_t index : indicesOf(Kind::Linear)) {
      const ltl::Fairness fairness = properties_[index].fairness.value_or(settings_.fairness);
      const auto judge = [&](const ltl::Formula& formula, bool wantsWitness, Verdict& verdict) {
        verdict.evidence = findRun(runs, {ltl::Formula::Kind::Not, {formula}}, fairness, budget_);
        verdict.holds = !verdict.evidence;
        if (*verdict.holds && wantsWitness) {
          verdict.evidence = findRun(runs, formula, fairness, budget_);
        }
      };
      decide(index, properties_[index].linear, judge);
    }
  }

  void checkNeverStuck(Search& search) {
    for (const std::size_t index : indicesOf(Kind::NeverStuck)) {
      Verdict& verdict = outcome_.verdicts[index];
      verdict.evidence = runToStuckThread(search, runGraph_, budget_);
      verdict.holds = !verdict.evidence;
      announce(index);
    }
  }

  StateSpace& space_;
  std::span<const Property> properties_;
  const CheckSettings& settings_;
  Budget& budget_;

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
