#pragma once

#include "lunsen/compiler/lunsen/compile/storage.h"

namespace lunsen::tccs {

/// For a program that is still to be optimised. Where a chain of plain accesses may race, all its
/// registers stay, since a private one could decide a branch and so hide part of the chain.
void keepRacingChains(Program& program);

/// True where no two threads are about to make plain accesses to one location, with one of them
/// writing. The threads that it depends on become watched, so no reduction passes over a race.
ts::ExprId raceFreedom(const Program& program, const Control& control, const Storage& storage,
                       ts::Builder& build);

}  // namespace lunsen::tccs
