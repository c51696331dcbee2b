#include "lunsen/runtime/relation/experiments.h"

#include "lunsen/runtime/equivalence/saturation.h"
#include "lunsen/runtime/support/sequence_table.h"
#include "lunsen/runtime/support/sorted.h"

namespace lunsen {
namespace {

void addBranching(std::vector<Experiment>& experiments, const Lts& lts, State via,
                  bool seesDivergence) {
  experiments.push_back({Label::Tau, via, via});
  for (const Edge edge : lts.edges(via)) {
    experiments.push_back({edge.label, edge.target, via});
    if (seesDivergence && edge == Edge{Label::Tau, via}) {
      experiments.push_back({std::nullopt, via, via});
    }
  }
}

}  // namespace

Experiments::Experiments(const Lts& lts, Equivalence kind, Budget& budget)
    : kind_(kind), labels_(lts.labels), byState_(lts.stateCount()) {
  const Lts steps = kind == Equivalence::Strong ? lts : saturate(lts, budget);
  const bool isBranching = kind != Equivalence::Strong && kind != Equivalence::Weak;
  for (State state = 0; state < lts.stateCount(); ++state) {
    for (const Edge edge : isBranching ? steps.silentEdges(state) : steps.edges(state)) {
      if (isBranching) {
        addBranching(byState_[state], lts, edge.target, kind == Equivalence::DivergenceBranching);
      } else {
        byState_[state].push_back({edge.label, edge.target, edge.target});
      }
    }
    sortUnique(byState_[state]);
    budget.spend(byState_[state].size());
  }
}

std::span<const Experiment> Experiments::answers(State state, const Experiment& experiment) const {
  const auto byLabel = [](const Experiment& left, const Experiment& right) {
    return left.label < right.label;
  };
  const auto [first, last] =
      std::equal_range(byState_[state].begin(), byState_[state].end(), experiment, byLabel);
  return {first, last};
}

Levels::Levels(const Experiments& experiments, State left, const std::vector<State>& others,
               std::size_t mostLevels, Budget& budget)
    : classes_{std::vector<std::uint32_t>(experiments.stateCount())} {
  const auto isTogether = [&](State other) {
    return classes_.back()[left] == classes_.back()[other];
  };
  while (std::ranges::any_of(others, isTogether) && classes_.size() <= mostLevels) {
    const std::vector<std::uint32_t>& before = classes_.back();
    SequenceTable outcomes;
    SequenceTable signatures;
    std::vector<std::uint32_t> refined;
    for (State state = 0; state < experiments.stateCount(); ++state) {
      std::vector<std::int64_t> signature;
      for (const auto& [label, target, via] : experiments.of(state)) {
        const std::array<std::int64_t, 3> outcome{label ? std::int64_t{indexOf(*label)} : -1,
                                                  before[target], before[via]};
        signature.push_back(outcomes.intern(outcome));
      }
      sortUnique(signature);
      refined.push_back(signatures.intern(signature));
      budget.spend(experiments.of(state).size() + 1);
    }
    classes_.push_back(std::move(refined));
  }
}

std::optional<std::uint32_t> Levels::depthBetween(State left, State right) const {
  const auto parted = std::ranges::partition_point(
      classes_, [&](const auto& classOf) { return classOf[left] == classOf[right]; });
  return parted == classes_.end()
             ? std::nullopt
             : std::optional(static_cast<std::uint32_t>(parted - classes_.begin()));
}

}  // namespace lunsen
