#pragma once

#include "lunsen/runtime/cluster/shared_search.h"
#include "lunsen/runtime/lts/aut.h"

namespace lunsen {

/// Every rank calls this once `search` of `space` is complete. Rank 0 has the writer, and the
/// others null. No rank holds more than a batch of the transitions.
void writeSharedGraph(AutWriter* writer, SharedSearch& search, StateSpace& space, Cluster& cluster,
                      Budget& budget);

}  // namespace lunsen
