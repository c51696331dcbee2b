#pragma once

#include "lunsen/runtime/network/network_space.h"
#include "lunsen/runtime/network/stubborn_sets.h"

namespace lunsen {

/// `whole` with fewer transitions. `preserving` is not `Everything`.
std::unique_ptr<StateSpace> reduce(std::unique_ptr<NetworkSpace> whole, StubbornSets sets,
                                   Preserving preserving);

}  // namespace lunsen
