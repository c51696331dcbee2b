#pragma once

#include <functional>
#include <iosfwd>

#include "lunsen/cwb-export/names.h"
#include "lunsen/runtime/logic/formula.h"

namespace lunsen::cwb {

/// Nothing for an action that is to be left out.
using ActionSpeller = std::function<std::optional<std::string>(const std::string& action)>;

std::string showFormula(const Formula& formula, const ActionSpeller& spell);

/// One `prop` a line, with everything written out and bracketed, so that none of the Workbench's
/// traps applies. The formulas must hold no predicates.
void writeProps(std::ostream& output, std::span<const NamedFormula> formulas,
                const ActionNames& actions);

}  // namespace lunsen::cwb
