#pragma once

#include "lunsen/compiler/lunsen/lower/frame.h"

namespace lunsen::tccs {

/// A thread that is one call is named after it, with the values of constant arguments: `run(1,2)`.
/// Any other thread gets nothing.
std::optional<std::string> nameAfterCall(const checked::Command& branch,
                                         const checked::Program& source, const Frame& frame,
                                         const Expressions& exprs);

}  // namespace lunsen::tccs
