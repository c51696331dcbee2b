#pragma once

#include "lunsen/runtime/network/network.h"
#include "lunsen/tests/support/dice.h"

namespace lunsen::tests {

/// A few small processes that mostly deal with their neighbours, with every kind of move, some
/// faults, and one proposition. Some networks are padded with many idle processes.
Network randomNetwork(Dice& dice);

}  // namespace lunsen::tests
