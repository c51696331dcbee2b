#pragma once

#include <functional>

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/logic/solver.h"

namespace lunsen {

/// Gives a transition of the stored system its cause.
using StepFinder = std::function<Step(State source, Edge edge)>;

/// The part of the winning strategy that matters: the steps that the winner has to show. Where the
/// loser picks the step, it follows one that calls for more such steps, or else only remarks on it.
Evidence evidenceFrom(const Game& game, const Solution& solution, const StepFinder& findStep,
                      Budget& budget);

}  // namespace lunsen
