#pragma once

#include "lunsen/compiler/csp/network/network.h"
#include "lunsen/runtime/evidence/evidence.h"

namespace lunsen::csp {

/// The states of a whole network, which throws the error that a machine comes to. Its views keep
/// its reduction, unless they ask for another.
class NetworkSpace : public StateSpace {
public:
  NetworkSpace(std::shared_ptr<const Network> network, Evaluator& evaluator,
               Preserving preserving = Preserving::Everything);

  PackedState initial() override { return inner_->initial(); }
  Condition expand(StateView state, Successors& successors) override;
  std::vector<Step> steps(StateView state) override { return stepsOfOneThread(*this, state); }
  bool satisfies(StateView state, Proposition proposition) override {
    return inner_->satisfies(state, proposition);
  }
  std::unique_ptr<StateSpace> view(Preserving preserving) override;
  Transparent transparentCopy(Budget& budget) const override {
    return network_->space->transparentCopy(budget);
  }
  bool isReduced() const override { return inner_->isReduced(); }
  bool canHoldLearning() const override { return true; }
  bool canFault() override { return network_->space->canFault(); }
  bool canDiverge() override;
  const Labels& labels() const override { return inner_->labels(); }

  /// A run of this space, with the silent steps that its reduction skipped.
  Evidence unabridged(const Evidence& run);

private:
  void throwErrorIn(StateView state) const;

  std::shared_ptr<const Network> network_;
  Evaluator& evaluator_;
  Preserving preserving_;
  std::unique_ptr<StateSpace> inner_;
};

}  // namespace lunsen::csp
