#pragma once

#include "lunsen/runtime/equivalence/equivalence.h"
#include "lunsen/runtime/logic/game.h"
#include "lunsen/runtime/ltl/formula.h"
#include "lunsen/tests/support/dice.h"

// The definitions, followed to the letter and with no thought of speed.

namespace lunsen::tests {

using States = std::vector<bool>;

/// By state, the states related to it.
using Related = std::vector<States>;

/// The largest bisimulation of the kind.
Related naiveBisimilarity(const Lts& lts, Equivalence equivalence);

/// Where the formula holds, by iterating each fixpoint.
States naiveMeaning(const Formula& formula, const Lts& lts, const Valuation& valuation);

/// The labels `a` and `b`.
Labels twoLabels();

/// Over `twoLabels`.
Lts randomLts(Dice& dice, State mostStates);

/// Over these actions, and the propositions below `propositions`.
Formula randomFormula(Dice& dice, const std::vector<std::string>& actions, unsigned propositions,
                      bool weakOnly = false);

ltl::Formula randomLinearFormula(Dice& dice, const std::vector<std::string>& actions,
                                 unsigned propositions, int depth = 3);

}  // namespace lunsen::tests
