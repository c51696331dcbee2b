#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

/// Lets the user choose moves, from the end of `start` on, until the input ends. Returns the run.
Evidence converse(Invocation& invocation, Model& model, const Evidence& start);

}  // namespace lunsen::cli
