#pragma once

#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/space/state_space.h"

namespace lunsen {

/// A stored system as a state space of one thread. A state with no edge is a deadlock.
class LtsSpace : public StateSpace {
public:
  /// `lts` must outlive the space.
  explicit LtsSpace(const Lts& lts) : lts_(lts) {}

  PackedState initial() override { return {lts_.initial}; }
  Condition expand(StateView state, Successors& successors) override;
  std::vector<Step> steps(StateView state) override;
  bool satisfies(StateView state, Proposition proposition) override;
  const Lts* stored() const override { return &lts_; }
  const Labels& labels() const override { return lts_.labels; }

private:
  std::span<const Edge> edgesOf(StateView state) const {
    return lts_.edges(static_cast<State>(state.front()));
  }

  const Lts& lts_;
};

}  // namespace lunsen
