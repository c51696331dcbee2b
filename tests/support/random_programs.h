#pragma once

#include <functional>

#include "lunsen/compiler/lunsen/model.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {

/// The direct semantics is too slow for more.
constexpr std::uint64_t mostDirectStates = 1500;

using ProgramTest = std::function<void(const Compilation&, Workspace&, Dice&)>;

/// Runs `test` on the random programs of one shard, and wants most of them small enough to be
/// tried. Half of them are compiled with two predicates.
void forEachProgram(unsigned shard, unsigned usualCount, const ProgramTest& test);

}  // namespace lunsen::tests
