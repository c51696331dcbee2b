#pragma once

#include <string>

#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {

enum class Likeness {
  /// Nothing tells the values of `id` apart.
  Symmetric,
  /// One statement or invariant tells one of them from the rest, or all from each other.
  Nearly,
  /// Many may.
  Not,
};

/// Three threads of a `parfor` over `id`, and a fourth. It has the label `cs`, the visible ports
/// `enter` and `tick`, and the variables `flag`, `owner` and `busy`.
std::string randomSymmetricProgram(Dice& dice, Likeness likeness);

}  // namespace lunsen::tests
