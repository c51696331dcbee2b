#pragma once

#include "lunsen/compiler/lunsen/check/program.h"
#include "lunsen/compiler/lunsen/tccs/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen {

/// Warns of what is legal but hardly meant. `lowered` is the program before optimisation: there,
/// ports are bound to their parameters and threads are known.
void warnAboutProgram(const checked::Program& source, const tccs::Program& lowered,
                      Diagnostics& diagnostics);

void warnAboutUnusedVariables(const checked::Program& source, Diagnostics& diagnostics);

}  // namespace lunsen
