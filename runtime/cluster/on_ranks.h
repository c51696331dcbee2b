#pragma once

#include "lunsen/runtime/cluster/cluster.h"
#include "lunsen/runtime/space/ranks.h"

namespace lunsen {

/// For a search that the ranks make together, a level at a time. Each owns the states with certain
/// hashes. Their spaces must have been treated alike, and be able to hold their interning.
std::shared_ptr<Ranks> onRanks(Cluster& cluster, const StateSpace& space);

}  // namespace lunsen
