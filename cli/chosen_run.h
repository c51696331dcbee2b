#pragma once

#include "lunsen/cli/saved_run.h"

namespace lunsen::cli {

/// The model, with the run that `--replay`, `--trace` or `--seed` picks. With none of them, the run
/// is empty.
LoadedRun loadChosenRun(Invocation& invocation);

}  // namespace lunsen::cli
