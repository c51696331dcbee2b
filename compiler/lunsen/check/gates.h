#pragma once

#include "lunsen/compiler/lunsen/check/context.h"

namespace lunsen::checked {

/// Gives each path a variable, and each constrained procedure an atomic step at either end, which
/// passes all its paths at once. Throws `InputError` past a limit of size.
void addGates(Context& context);

}  // namespace lunsen::checked
