#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

Exit racesOfGuardedCommands(Invocation& invocation);

}  // namespace lunsen::cli
