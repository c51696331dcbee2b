#pragma once

#include <functional>
#include <optional>
#include <string>

#include "lunsen/runtime/lts/lts.h"

namespace lunsen {

class Budget;

/// The new name of a visible action, or nothing to make it silent.
using Renaming = std::function<std::optional<std::string>(const std::string&)>;

Lts rename(const Lts& lts, const Renaming& renaming);

/// What the initial state reaches. That is state 0, and each other state has a lower predecessor.
Lts reachablePart(Lts lts);
Lts reachablePart(Lts lts, Budget& budget);

/// Both systems side by side. The states of `right` follow those of `left`.
Lts disjointUnion(const Lts& left, const Lts& right);

Lts withLoops(const Lts& lts, Label label, const std::vector<bool>& where);

/// The names of the visible actions that label some transition.
std::vector<std::string> performedActions(const Lts& lts);

}  // namespace lunsen
