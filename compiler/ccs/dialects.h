#pragma once

#include "lunsen/compiler/ccs/ast.h"

// Several tools keep CCS in `.ccs` files. We read CAAL's, and know two more by sight.

namespace lunsen::workbench {

bool isCaalFile(const std::string& path);

/// Whether CAAL's rules hold for this word: its definitions are in use, and the word does not stand
/// in a `.cwb` or `.mu` file.
bool isInCaalText(const Word& word, const Definitions& definitions);

/// Throws `InputError`, naming the tool, if the text is written for pseuCo or CWB-NC.
void refuseOtherDialects(SourceRange text);

}  // namespace lunsen::workbench
