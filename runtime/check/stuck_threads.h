#pragma once

#include "lunsen/runtime/check/run_graph.h"
#include "lunsen/runtime/evidence/evidence.h"

namespace lunsen {

/// A shortest run to a state with an active thread that can never move again, whatever the others
/// do. `search` is complete, and `graph` holds all of it.
std::optional<Evidence> runToStuckThread(Search& search, const RunGraph& graph, Budget& budget);

}  // namespace lunsen
