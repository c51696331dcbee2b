#include "lunsen/runtime/check/refinement.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/check/refutations.h"
#include "lunsen/runtime/simulation/watched_space.h"
#include "lunsen/runtime/support/diagnostic.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

/// Where each action leads from each node of a normal form, whose number of nodes means nowhere.
class Moves {
public:
  explicit Moves(const Lts& graph) : graph_(graph), width_(graph.labels.size()) {
    constexpr std::size_t mostEntries = 1 << 20;
    for (State node = 0; node < graph.stateCount() && graph.stateCount() * width_ <= mostEntries;
         ++node) {
      for (std::size_t label = 0; label < width_; ++label) {
        table_.push_back(search(node, idAt<Label>(label)));
      }
    }
  }

  State after(State node, Label label) const {
    return table_.empty() ? search(node, label) : table_[node * width_ + indexOf(label)];
  }

private:
  State search(State node, Label label) const {
    if (label == Label::Tau) {
      return node;
    }
    const std::span<const Edge> edges = graph_.edges(node, label);
    return edges.empty() ? graph_.stateCount() : edges.front().target;
  }

  const Lts& graph_;
  std::size_t width_;
  std::vector<State> table_;
};

/// The states of an implementation, each with one more word: the node that the specification is at
/// after the same trace. A pair in which the specification forbids what is seen is `Deadlocked`.
class Pairs : public StateSpace {
public:
  Pairs(StateSpace& implementation, const NormalForm& normalForm, Observations observations)
      : implementation_(implementation),
        normalForm_(normalForm),
        moves_(normalForm.graph),
        observations_(observations),
        own_(implementation.initial().size()) {}

  PackedState initial() override {
    PackedState state = implementation_.initial();
    state.push_back(normalForm_.graph.initial);
    return state;
  }

  Condition expand(StateView state, Successors& successors) override {
    const auto node = static_cast<State>(state.back());
    if (node == nowhere()) {
      return Condition::Deadlocked;
    }
    // After a divergence, the specification allows anything.
    if (observations_ == Observations::FailuresDivergences && normalForm_.diverges[node]) {
      return Condition::Ended;
    }
    const StateView inner = state.first(state.size() - 1);
    own_.clear();
    implementation_.expand(inner, own_);
    for (std::size_t index = 0; index < own_.size(); ++index) {
      const Label label = own_.label(index);
      *copyWords(own_.target(index).data(), inner.size(), successors.add(label)) =
          moves_.after(node, label);
    }
    return refusesTooMuch(node) ? Condition::Deadlocked : Condition::Running;
  }

  std::vector<Step> steps(StateView state) override { return stepsOfOneThread(*this, state); }
  bool satisfies(StateView /*state*/, Proposition /*proposition*/) override { return false; }
  bool canFault() override { return false; }
  bool allowsThreads() const override { return implementation_.allowsThreads(); }
  const Labels& labels() const override { return implementation_.labels(); }

  std::unique_ptr<StateSpace> view(Preserving /*preserving*/) override {
    std::unique_ptr<StateSpace> inner = implementation_.view(Preserving::Everything);
    if (!inner) {
      return nullptr;
    }
    auto pairs = std::make_unique<Pairs>(*inner, normalForm_, observations_);
    pairs->ownedView_ = std::move(inner);
    return pairs;
  }

  /// Why the pair that a run ends in is forbidden.
  TraceDifference differenceAfter(const std::vector<Step>& run) {
    const PackedState state = run.empty() ? initial() : run.back().target;
    if (state.back() == nowhere()) {
      return {.trace = {labels()[run.back().label]}};
    }
    Successors unused(state.size());
    expand(state, unused);
    return *refusalOf(offer_, normalForm_.offers[state.back()], normalForm_.graph.labels);
  }

private:
  State nowhere() const { return normalForm_.graph.stateCount(); }

  /// Of the state that was just expanded.
  bool refusesTooMuch(State node) {
    const std::set<Offer>& allowed = normalForm_.offers[node];
    const bool mayRefuseAll = !allowed.empty() && allowed.begin()->empty();
    if (observations_ < Observations::StableFailures || mayRefuseAll) {
      return false;
    }
    offer_.clear();
    for (std::size_t index = 0; index < own_.size(); ++index) {
      offer_.push_back(own_.label(index));
    }
    if (llvm::is_contained(offer_, normalForm_.termination)) {
      offer_ = {normalForm_.termination};
    } else if (llvm::is_contained(offer_, Label::Tau)) {
      return false;
    }
    sortUnique(offer_);
    return llvm::none_of(allowed,
                         [&](const Offer& least) { return std::ranges::includes(offer_, least); });
  }

  StateSpace& implementation_;
  std::unique_ptr<StateSpace> ownedView_;
  const NormalForm& normalForm_;
  Moves moves_;
  Observations observations_;
  Successors own_;
  Offer offer_;
};

/// Nothing if it is large, or has an error that the implementation might never lead it to.
std::optional<NormalForm> smallNormalFormOf(StateSpace& specification, Labels labels,
                                            Budget& budget) {
  constexpr std::uint64_t mostStates = 50'000;
  try {
    Budget narrow = budget.narrowed(mostStates, INFINITY);
    Unfolding graph(specification, {}, labels, narrow);
    return normalFormOf(graph, narrow);
  } catch (const LimitReached&) {
    budget.check();
  } catch (const InputError&) {
    budget.check();
  }
  return std::nullopt;
}

}  // namespace

std::optional<Evidence> runBeyondNormalForm(StateSpace& implementation, StateSpace& specification,
                                            Observations observations, unsigned threads,
                                            Budget& budget) {
  const std::optional<NormalForm> normalForm =
      smallNormalFormOf(specification, implementation.labels(), budget);
  if (!normalForm) {
    return runBeyond(implementation, specification, observations, budget);
  }
  Pairs pairs(implementation, *normalForm, observations);
  std::optional<Evidence> run = runToDeadlock(pairs, budget, threads);
  if (run) {
    run->ending = Ending::Open;
    run->remarks = {remarkOn(pairs.differenceAfter(run->steps))};
  } else if (observations == Observations::FailuresDivergences && implementation.canDiverge()) {
    run = runToDivergence(pairs, budget, threads);
  }
  if (run) {
    WatchedSpace::release(run->steps);
  }
  return run;
}

}  // namespace lunsen
