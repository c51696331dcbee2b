#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/ltl/product.h"

namespace lunsen::ltl {

/// A fair run that satisfies the formula, if there is one: a shortest finite run if every way on
/// from it will do, and otherwise a stem and a loop.
std::optional<Evidence> findRun(const Runs& runs, const Formula& formula, Fairness fairness,
                                Budget& budget);

}  // namespace lunsen::ltl
