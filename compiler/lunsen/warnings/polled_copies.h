#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Finds a shared variable that is copied to a parameter, which the procedure then waits to change.
void warnAboutPolledCopies(const checked::Program& source, const tccs::Program& lowered,
                           Diagnostics& diagnostics);

}  // namespace lunsen
