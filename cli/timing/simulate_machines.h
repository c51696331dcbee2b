#pragma once

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

Exit simulateMachines(Invocation& invocation);

/// `requireOutput`, which for machines also admits a history, a timing diagram and a dump. True if
/// it is one of those.
bool requireOutputForRun(Invocation& invocation, std::vector<std::string> others);

/// In that form. The run is one of the model's source map.
void writeMachineRun(Model& model, const Evidence& run, Invocation& invocation);

}  // namespace lunsen::cli
