#pragma once

#include <functional>

#include "lunsen/runtime/logic/formula.h"
#include "lunsen/runtime/relation/experiments.h"

namespace lunsen {

/// Our parser reads a formula of this depth back, unless it is all brackets.
constexpr std::uint32_t greatestFormulaDepth = 1500;

/// The least depth of experiments that one state passes and the other does not, if there is any.
using Depths = std::function<std::optional<std::uint32_t>(State, State)>;

/// A formula of least depth that holds in `left` and in none of `others`. It has negations only if
/// `depths` is symmetric. Nothing if it would be too deep or too large.
std::optional<Formula> distinguish(const Experiments& experiments, const Depths& depths, State left,
                                   const std::vector<State>& others, Budget& budget);

}  // namespace lunsen
