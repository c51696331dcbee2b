#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// Why a thread has stopped at the agent. `value` is that of `Fault::value` there.
std::string describeFault(const Agent& agent, Wide value, const Types& types);

}  // namespace lunsen::tccs
