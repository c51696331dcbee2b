#pragma once

#include <set>

#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::ccs {

/// The visible actions that the text of a term allows. Some of them may never happen.
std::set<Action> sortOf(const System& system, TermId root, Budget& budget);

}  // namespace lunsen::ccs
