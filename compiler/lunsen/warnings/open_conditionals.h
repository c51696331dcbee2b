#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Warns of an `if` without `else`, unless its guards are shown to leave no case out.
void warnAboutOpenConditionals(const checked::Program& source, const tccs::Program& lowered,
                               Diagnostics& diagnostics);

}  // namespace lunsen
