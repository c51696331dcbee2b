#pragma once

#include "lunsen/compiler/csp/network/network.h"
#include "lunsen/runtime/system/system.h"

namespace lunsen::csp {

/// A thread for each machine, whose positions are the machine's states. A rule is a communication,
/// which its first party sends to all the others. The labels are those of the signals.
///
/// A network that `isWhole` has one more thread, which ends it with a tick, and an error is a
/// fault. Any other passes both on as signals.
ts::System systemOf(const Network& network, bool isWhole, const Values& values, Budget& budget);

}  // namespace lunsen::csp
