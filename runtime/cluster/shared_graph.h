#pragma once

#include "lunsen/runtime/cluster/cluster.h"
#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/space/search.h"

namespace lunsen {

/// Every rank calls this once `search` is complete. Rank 0 has the writer, and the
/// others null. No rank holds more than a batch of the transitions.
void writeSharedGraph(AutWriter* writer, Search& search, Cluster& cluster, Budget& budget);

}  // namespace lunsen
