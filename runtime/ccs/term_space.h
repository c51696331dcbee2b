#pragma once

#include "lunsen/runtime/ccs/semantics.h"
#include "lunsen/runtime/space/state_space.h"

namespace lunsen::ccs {

/// A state space whose states are whole terms, as the Workbench counts them. It is slower than a
/// network, but a state can be shown.
class TermSpace : public StateSpace {
public:
  TermSpace(System system, TermId root, Budget& budget)
      : semantics_(std::move(system), root, budget), root_(root) {}

  PackedState initial() override { return {indexOf(root_)}; }
  Condition expand(StateView state, Successors& successors) override;
  std::vector<Step> steps(StateView state) override;
  bool satisfies(StateView state, Proposition proposition) override;
  bool isUndefined(StateView state) override;
  const Labels& labels() const override { return labels_; }

  std::string show(StateView state) const;
  std::string showInPrefixForm(StateView state);

private:
  Semantics semantics_;
  TermId root_;
  Labels labels_;
};

}  // namespace lunsen::ccs
