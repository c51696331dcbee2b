#pragma once

#include "lunsen/compiler/lunsen/check/context.h"

namespace lunsen::checked {

/// Reports the calls that would need a stack, and gives each procedure its group.
void applyCallRules(Context& context);

}  // namespace lunsen::checked
