#pragma once

#include "lunsen/compiler/driver/model.h"
#include "lunsen/runtime/check/check.h"

namespace lunsen::tests {

/// By property. Throws `LimitReached` if the search did.
std::vector<bool> truthsIn(const CheckOutcome& outcome);

/// Builds the whole graph, with no reduction.
std::vector<bool> plainTruthsOf(StateSpace& space, std::span<const Property> properties,
                                ltl::Fairness fairness, Budget& budget);

/// Takes the space for a large one. Expects the verdicts of the whole graph, and runs that replay.
CheckOutcome expectSameOnTheFly(Model& model, std::span<const Property> properties,
                                ltl::Fairness fairness, Budget& budget);

}  // namespace lunsen::tests
