#pragma once

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/crsm/system.h"

namespace lunsen::crsm {

/// Why the history is not well formed in the sense of the paper's sections 3.1 and 3.2, nor the
/// start of one that is. Guards and values play no part. Throws `InputError` for an unknown
/// machine.
std::vector<std::string> flawsOf(const std::vector<EntrySyntax>& history, const System& system);

}  // namespace lunsen::crsm
