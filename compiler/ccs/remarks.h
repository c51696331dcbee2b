#pragma once

#include "lunsen/compiler/source/diagnostics.h"

// The Workbench drops whatever follows a `;` on its line, so its users write remarks there with no
// `*`. We run what is a command, and take the rest for a remark, up to the next `;` or the end of
// the line. A remark that may have been meant as a command gets a warning.

namespace lunsen::workbench {

/// Whether more text may come. If so, what could still turn out to be a command is left alone.
enum class Input { Open, Ended };

/// `text` without the remarks at its start. It has none unless a `;` stands just before it.
SourceRange withoutRemarks(SourceRange text, Input input, Diagnostics& diagnostics);

/// The stretches of a whole file that are no remarks.
std::vector<SourceRange> betweenRemarks(SourceRange text, Diagnostics& diagnostics);

}  // namespace lunsen::workbench
