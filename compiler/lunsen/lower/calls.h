#pragma once

#include "lunsen/compiler/lunsen/lower/commands.h"

namespace lunsen::tccs {

/// Its parameters are those of `lowerCommand`.
Fragment lowerCall(const checked::Call& call, Workshop& workshop, const Site& site,
                   const Frame& frame, Activation* activation);

}  // namespace lunsen::tccs
