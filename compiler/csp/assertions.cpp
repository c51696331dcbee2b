#include "lunsen/compiler/csp/assertions.h"

#include <array>

#include <fmt/format.h>

#include "lunsen/compiler/csp/network/compose.h"
#include "lunsen/compiler/csp/network/divergence.h"
#include "lunsen/compiler/csp/network/lift.h"
#include "lunsen/compiler/csp/network/network_space.h"
#include "lunsen/runtime/check/reductions.h"
#include "lunsen/runtime/check/refinement.h"
#include "lunsen/runtime/check/refutations.h"
#include "lunsen/runtime/symbolic/contest.h"
#include "lunsen/runtime/symbolic/counting.h"
#include "lunsen/runtime/symbolic/product.h"

namespace lunsen::csp {
namespace {

using Kind = Assertion::Kind;

class Refuter {
public:
  Refuter(const Assertion& assertion, ProcessSpace& subject, AssertionSettings settings,
          CheckOutcome& search)
      : assertion_(assertion),
        subject_(subject),
        evaluator_(subject.semantics().evaluator()),
        settings_(settings),
        search_(search) {
    if (assertion.kind == Kind::Refines) {
      specification_.emplace(subject.processes(), *assertion.other);
    }
  }

  /// A part may be far larger alone than among the others. So the terms and the making of a network
  /// take turns, each with ever more states.
  std::optional<Evidence> run(Budget& budget) {
    constexpr std::uint64_t firstStatesOfLeaf = 4'000;
    constexpr std::uint64_t mostStatesOfLeaf = 256'000;
    constexpr std::uint64_t growth = 8;
    if (!settings_.reduces) {
      return onTerms(Preserving::Everything, budget);
    }
    const std::uint64_t fewStates = settings_.engine == Engine::Symbolic ? 0 : settings_.fewStates;
    for (std::uint64_t scale = 1;; scale *= growth) {
      try {
        Budget brief = budget.narrowed(scale * fewStates, INFINITY);
        std::optional<Evidence> run = onTerms(Preserving::Branching, brief);
        budget.admitStates(brief.states());
        return run;
      } catch (const LimitReached&) {
        budget.check();
      }
      const ComposeSettings limits{scale * firstStatesOfLeaf, settings_.threads};
      const std::optional<Composition> composition = compose(subject_, limits, budget);
      if (composition || limits.statesOfLeaf >= mostStatesOfLeaf || !mayCompose(subject_)) {
        return onNetworks(composition, limits, budget);
      }
    }
  }

private:
  Observations observations() const {
    constexpr std::array models{Observations::WeakTraces, Observations::StableFailures,
                                Observations::FailuresDivergences};
    return models[indexOf(assertion_.semantics)];
  }

  /// Whether a search for divergence must follow the assertion's own.
  bool alsoForbidsDivergence() const {
    return observations() == Observations::FailuresDivergences &&
           (assertion_.kind == Kind::DeadlockFree || assertion_.kind == Kind::Deterministic);
  }

  std::optional<Evidence> onTerms(Preserving preserving, Budget& budget) {
    const auto specification = specification_ ? specification_->view(preserving) : nullptr;
    return onTerms(*subject_.view(preserving), specification.get(), budget);
  }

  std::optional<Evidence> onTerms(StateSpace& space, StateSpace* specification, Budget& budget) {
    std::optional<Evidence> run = search(assertion_.kind, space, specification, budget);
    return run || !alsoForbidsDivergence() ? run : runToDivergence(space, budget);
  }

  /// Either side stays as terms if it has no network.
  std::optional<Evidence> onNetworks(const std::optional<Composition>& composition,
                                     ComposeSettings limits, Budget& budget) {
    std::unique_ptr<StateSpace> specification;
    if (specification_) {
      const std::optional<Composition> composed = compose(*specification_, limits, budget);
      specification = composed ? std::make_unique<NetworkSpace>(composed->network, evaluator_,
                                                                Preserving::Branching)
                               : specification_->view(Preserving::Branching);
    }
    if (!composition) {
      return onTerms(*subject_.view(Preserving::Branching), specification.get(), budget);
    }
    isOnNetwork_ = true;
    const std::optional<Evidence> run =
        onNetwork(assertion_.kind, *composition, specification.get(), budget);
    const bool mayStillDiverge =
        !run && alsoForbidsDivergence() && mayDiverge(*composition->network, budget);
    return mayStillDiverge ? onNetwork(Kind::DivergenceFree, *composition, nullptr, budget) : run;
  }

  std::optional<Evidence> onNetwork(Kind kind, const Composition& composition,
                                    StateSpace* specification, Budget& budget) {
    NetworkSpace whole(composition.network, evaluator_);
    if (kind == Kind::DivergenceFree && !whole.canDiverge() && !whole.canFault()) {
      return std::nullopt;
    }
    const Preserving enough =
        kind == Kind::DeadlockFree ? Preserving::Safety : Preserving::Branching;
    NetworkSpace space(
        composition.network, evaluator_,
        pays(enough, *composition.network, budget) ? enough : Preserving::Everything);
    search_.wasReduced |= space.isReduced();
    const std::optional<Evidence> run = kind == Kind::DeadlockFree
                                            ? deadlockOnEitherEngine(space, budget)
                                            : search(kind, space, specification, budget);
    if (!run) {
      return std::nullopt;
    }
    return lifted(space.unabridged(*run), composition, whole, subject_, budget);
  }

  /// Whether the reduction leaves out enough of the first states' steps.
  static bool pays(Preserving preserving, const Network& network, const Budget& budget) {
    constexpr State sampleSize = 10'000;
    const std::unique_ptr<StateSpace> whole = network.space->view(Preserving::Everything);
    Budget brief = budget.narrowed(UINT64_MAX, INFINITY);
    Search sample(*whole, brief);
    while (sample.stateCount() < sampleSize && budget.wouldAdmit(sample.stateCount()) &&
           sample.advance()) {
      // Its states are all that is wanted.
    }
    return isWorthUsing(*network.space->view(preserving), sample);
  }

  std::optional<Evidence> deadlockOnEitherEngine(NetworkSpace& space, Budget& budget) {
    std::optional<Evidence> searched;
    std::optional<Evidence> computed;
    std::string states;
    const auto symbolically = [&](symbolic::Space& diagrams) {
      computed = runTo(diagrams.deadlocks() | diagrams.faults(), diagrams);
      states = countStates(diagrams);
    };
    const symbolic::Contest contest{
        .engine = settings_.engine,
        .threads = settings_.threads,
        .explicitly = [&] { searched = search(Kind::DeadlockFree, space, nullptr, budget); },
        .symbolically = symbolically};
    if (symbolic::run(contest, space, budget) == Engine::Explicit) {
      return searched;
    }
    search_.exactStates = states;
    if (computed) {
      // If it ends in an error, this throws that.
      space.steps(computed->steps.empty() ? space.initial() : computed->steps.back().target);
      computed->ending = Ending::Deadlock;
    }
    return computed;
  }

  std::optional<Evidence> search(Kind kind, StateSpace& space, StateSpace* specification,
                                 Budget& budget) {
    const unsigned threads = isOnNetwork_ ? settings_.threads : 1;
    switch (kind) {
      case Kind::Refines:
        return isOnNetwork_
                   ? runBeyondNormalForm(space, *specification, observations(), threads, budget)
                   : runBeyond(space, *specification, observations(), budget);
      case Kind::HasTrace:
        return runAgainstTrace(space, trace(), observations(), budget);
      case Kind::DivergenceFree:
        return runToDivergence(space, budget, threads);
      case Kind::DeadlockFree:
        return runToDeadlock(space, budget, threads);
      case Kind::Deterministic:
        break;
    }
    return runToNondeterminism(space, budget);
  }

  std::vector<std::string> trace() {
    const SourceRange place = evaluator_.specification()[*assertion_.other].range;
    Values& values = evaluator_.values();
    const ValueId events =
        evaluator_.require(ValueKind::Sequence, evaluator_.valueOf(*assertion_.other, {}), place);
    std::vector<std::string> actions;
    for (const ValueId event : values[events].parts) {
      subject_.semantics().events().requireWhole(event, place);
      actions.push_back(values.show(event));
    }
    return actions;
  }

  const Assertion& assertion_;
  ProcessSpace& subject_;
  Evaluator& evaluator_;
  AssertionSettings settings_;
  CheckOutcome& search_;
  std::optional<ProcessSpace> specification_;
  /// Then the subject has fixed labels, and can be searched on threads.
  bool isOnNetwork_ = false;
};

}  // namespace

std::optional<Evidence> refute(const Assertion& assertion, ProcessSpace& subject,
                               AssertionSettings settings, CheckOutcome& search, Budget& budget) {
  search = {};
  if (assertion.unsupported) {
    failAt(*assertion.unsupported,
           fmt::format("'{}' is not supported", assertion.unsupported->oneLine()),
           "the models are T, F and FD; 'prioritise' can put silent steps first");
  }
  std::optional<Evidence> run = Refuter(assertion, subject, settings, search).run(budget);
  search.sawEveryState = !run;
  if (!assertion.isNegated) {
    return run;
  }
  return run ? std::nullopt : std::optional(Evidence{.remarks = {"what follows 'not' holds"}});
}

}  // namespace lunsen::csp
