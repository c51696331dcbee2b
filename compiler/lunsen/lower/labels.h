#pragma once

#include "lunsen/compiler/lunsen/lower/commands.h"

namespace lunsen::tccs {

/// The marks of a command under that label. No thread is ever seen at a label inside a block. The
/// label must be settled in the frame.
MarksId marksWith(const checked::Labelled& label, Workshop& workshop, const Site& site,
                  const Frame& frame);

/// Settles the labels: evaluates the indices that some property needs. An agent has fixed marks, so
/// `body` is built for each value that they may have.
Fragment withIndicesOf(std::span<const checked::Labelled* const> labels, Workshop& workshop,
                       const Site& site, const Frame& frame,
                       llvm::function_ref<Fragment(const Frame&)> body);

}  // namespace lunsen::tccs
