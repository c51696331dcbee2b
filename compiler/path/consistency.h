#pragma once

#include "lunsen/compiler/path/expression.h"
#include "lunsen/compiler/path/history.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen::path {

/// A sentence for each path and object with which the history is not consistent.
std::vector<std::string> inconsistenciesOf(const History& history, const Expression& expression,
                                           Budget& budget);

}  // namespace lunsen::path
