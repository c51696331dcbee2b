#include "lunsen/compiler/csp/network/network_space.h"

#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/csp/network/divergence.h"

namespace lunsen::csp {

NetworkSpace::NetworkSpace(std::shared_ptr<const Network> network, Evaluator& evaluator,
                           Preserving preserving)
    : network_(std::move(network)),
      evaluator_(evaluator),
      preserving_(preserving),
      inner_(network_->space->view(preserving)) {}

Condition NetworkSpace::expand(StateView state, Successors& successors) {
  const Condition condition = inner_->expand(state, successors);
  if (condition == Condition::Faulted) {
    throwErrorIn(state);
  }
  return condition;
}

std::unique_ptr<StateSpace> NetworkSpace::view(Preserving preserving) {
  return std::make_unique<NetworkSpace>(
      network_, evaluator_, preserving == Preserving::Everything ? preserving_ : preserving);
}

bool NetworkSpace::canDiverge() {
  return mayDiverge(*network_, evaluator_.budget());
}

Evidence NetworkSpace::unabridged(const Evidence& run) {
  Evidence whole{.ending = run.ending, .remarks = run.remarks};
  PackedState state = initial();
  for (std::size_t index = 0; index < run.steps.size(); ++index) {
    if (run.ending == Ending::Loop && index == run.loopStart) {
      whole.loopStart = whole.steps.size();
    }
    const std::vector<Step> skipped = inner_->skippedFrom(state);
    llvm::append_range(whole.steps, skipped.empty() ? std::vector{run.steps[index]} : skipped);
    state = run.steps[index].target;
  }
  return whole;
}

void NetworkSpace::throwErrorIn(StateView state) const {
  for (const auto& [machine, slot] : llvm::zip(network_->machines, network_->slots)) {
    for (const Edge edge : machine.quotient.edges(static_cast<State>(slot.get(state.data())))) {
      if (const Signal signal = machine.signals[edge.label]; signal.kind == Signal::Kind::Error) {
        evaluator_.force(signal.value);
      }
    }
  }
}

}  // namespace lunsen::csp
