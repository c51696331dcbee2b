#pragma once

#include <span>

#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Commands that are joined by `par`, or a single one.
struct ParGroup {
  std::vector<SourceRange> branches;
  /// The words between them.
  std::vector<SourceRange> pars;
};

/// Warns where the groups of a sequence are laid out as if `;` bound tighter than `par`.
void warnAboutParLayout(std::span<const ParGroup> sequence, Diagnostics& diagnostics);

}  // namespace lunsen
