#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Warns of a command that follows one that can never end.
void warnAboutUnreachableCode(const checked::Program& source, Diagnostics& diagnostics);

}  // namespace lunsen
