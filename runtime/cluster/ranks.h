#pragma once

#include "lunsen/runtime/cluster/cluster.h"
#include "lunsen/runtime/space/workers.h"
#include "lunsen/runtime/support/budget.h"

namespace lunsen {

/// For a search that the ranks make together, a level at a time. Each owns the states with certain
/// hashes. Their spaces must have been treated alike, and be able to hold their interning.
std::unique_ptr<Workers> onRanks(Cluster& cluster, StateSpace& space, Budget& budget);

}  // namespace lunsen
