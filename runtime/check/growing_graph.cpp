#include "lunsen/runtime/check/growing_graph.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/runtime/logic/strategy_evidence.h"
#include "lunsen/runtime/space/explore.h"

namespace lunsen {

GrowingGraph::GrowingGraph(StateSpace& space, Preserving preserving,
                           std::span<const Proposition> propositions, const CheckSettings& settings,
                           Budget& budget)
    : settings_(settings),
      budget_(budget),
      search_(space, budget, {.preserving = preserving, .threads = settings.threads}) {
  for (const Proposition proposition : propositions) {
    valuation_.try_emplace(proposition);
  }
}

void GrowingGraph::growTo(std::uint64_t states, llvm::function_ref<bool()> advance) {
  // The states of a term that grows have ever more transitions.
  constexpr std::uint64_t transitionsForEachState = 16;
  prefix_.reset();
  shown_.reset();
  const State before = explored_;
  while (search_.stateCount() <= states && successors_ / transitionsForEachState <= states) {
    // A limit should not cost the answers that the states within it can give.
    if (explored_ > before && !budget_.wouldAdmit(search_.stateCount())) {
      return;
    }
    if (!advance()) {
      isComplete_ = true;
      return;
    }
    appendBatch(search_, raw_);
    explored_ = search_.batchEnd();
    successors_ += search_.batch().successors().size();
    for (auto& [proposition, holds] : valuation_) {
      for (State state = search_.batchBegin(); state < explored_; ++state) {
        holds.push_back(search_.space().satisfies(search_[state], proposition));
      }
      budget_.spend(search_.batch().size());
    }
  }
}

const Lts& GrowingGraph::lts() {
  if (!shown_) {
    raw_.labels = search_.space().labels();
    shown_ = isComplete_ ? std::move(raw_) : paddedTo(search_.stateCount(), raw_);
    if (settings_.renaming) {
      shown_ = rename(*shown_, settings_.renaming);
    }
  }
  return *shown_;
}

void GrowingGraph::judge(const Formula& formula, bool wantsCounterexample, bool wantsWitness,
                         Verdict& verdict) {
  budget_.beginPhase("checking formulas");
  if (!prefix_) {
    prefix_.emplace(lts(), explored_, valuation_);
  }
  prefix_->decide(formula, budget_, [&](bool holds, const Game& game, const Solution& solution) {
    verdict.holds = holds;
    if (holds ? wantsWitness : wantsCounterexample) {
      verdict.evidence = evidenceFrom(
          game, solution, [&](State source, Edge edge) { return causeOf(source, edge); }, budget_);
    }
  });
}

Step GrowingGraph::causeOf(State source, Edge edge) {
  StateSpace& space = search_.space();
  const auto isSeenAs = [&](Label own, Label seen) {
    std::optional<std::string> action;
    if (own != Label::Tau) {
      action = settings_.renaming ? settings_.renaming(space.labels()[own]) : space.labels()[own];
    }
    return seen == Label::Tau ? !action : action == lts().labels[seen];
  };
  const std::vector<Step> steps = space.steps(search_[source]);
  return *llvm::find_if(steps, [&](const Step& step) {
    return std::ranges::equal(step.target, search_[edge.target]) &&
           isSeenAs(step.label, edge.label);
  });
}

}  // namespace lunsen
