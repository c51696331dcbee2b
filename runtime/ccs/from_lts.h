#pragma once

#include <functional>

#include "lunsen/runtime/ccs/system.h"
#include "lunsen/runtime/lts/lts.h"

namespace lunsen::ccs {

/// An agent for each state, named by its number. The initial one stands last. `spell` gives the CCS
/// action for a visible label.
System fromLts(const Lts& lts, const std::function<std::string(const std::string&)>& spell);

}  // namespace lunsen::ccs
