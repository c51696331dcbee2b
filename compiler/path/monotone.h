#pragma once

#include "lunsen/compiler/path/expression.h"
#include "lunsen/runtime/lts/lts.h"
#include "lunsen/runtime/support/budget.h"

// In `path {a; b; c} end` a new copy can always begin, so more open copies never allow less. Such a
// path is a row of places in a Petri net, and large counts need not be told apart.

namespace lunsen::path {

/// Whether it has that form, with different names.
bool isMonotone(const Path& path);

/// The product of the paths with `others`, where a count of `cap` stands for any from there on. It
/// has every state that can be reached, but only the steps that are sure to be possible.
Lts cappedProduct(const Lts& others, std::span<const Path* const> monotone,
                  const Expression& expression, std::uint32_t cap, Budget& budget);

}  // namespace lunsen::path
