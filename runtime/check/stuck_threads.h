#pragma once

#include "lunsen/runtime/evidence/evidence.h"
#include "lunsen/runtime/ltl/run_graph.h"

namespace lunsen {

/// A shortest run to a state with an active thread that can never move again, whatever the others
/// do. `search` is complete, and `graph` holds all of it.
std::optional<Evidence> runToStuckThread(Search& search, const ltl::RunGraph& graph,
                                         Budget& budget);

}  // namespace lunsen
