#pragma once

#include <functional>
#include <optional>

#include "lunsen/runtime/logic/formula.h"
#include "lunsen/runtime/support/unique_names.h"

namespace lunsen::cwb {

/// Nothing for an action that is to be left out.
using ActionSpeller = std::function<std::optional<std::string>(const std::string& action)>;

/// Fully bracketed. Its variables get names that are not yet `taken`.
std::string showFormula(const Formula& formula, const ActionSpeller& spell, UniqueNames& taken);

}  // namespace lunsen::cwb
