#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/compile/storage.h"

namespace lunsen::tccs {

/// Gives the system the propositions of the source, in the order of `check/properties.h`.
void addPropositions(const checked::Program& source, const Program& program, const Control& control,
                     const Storage& storage, ts::Builder& build);

}  // namespace lunsen::tccs
