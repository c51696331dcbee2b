#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

Exit simulateMachines(Invocation& invocation);

}  // namespace lunsen::cli
