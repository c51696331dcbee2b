#pragma once

#include <set>

#include "lunsen/compiler/lunsen/symmetry/anatomy.h"

namespace lunsen::symmetry {

/// Gives each thread a name, with the points that it and its ancestors were started for. Returns
/// the forks whose threads a permutation can swap.
std::set<std::uint32_t> nameThreads(const tccs::Program& program, const checked::Program& source,
                                    const Flows& flows, Anatomist& anatomist);

/// The optimiser works on each thread apart. This throws `Obstacle` unless threads that can be
/// swapped have come out with the same graph of agents, and no thread's place stands for a point
/// other than its own.
void requireTwins(const tccs::Program& program, const Flows& flows, const Sorts& sorts,
                  const Anatomist& anatomist);

/// For the sorts of all the points in a name.
Obstacle obstacleAt(const Name& name, const Sorts& sorts, std::optional<SourceRange> where = {});

}  // namespace lunsen::symmetry
