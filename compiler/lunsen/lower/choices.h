#pragma once

#include "lunsen/compiler/lunsen/lower/commands.h"

namespace lunsen::tccs {

// Each is one sum, whose summands are the first steps of its alternatives. The other parameters are
// those of `lowerCommand`.

Fragment lowerChoice(const checked::Either& either, Workshop& workshop, const Site& site,
                     const Frame& frame, Activation* activation);

Fragment lowerChoice(const checked::Choose& choose, Workshop& workshop, const Site& site,
                     const Frame& frame, Activation* activation);

}  // namespace lunsen::tccs
