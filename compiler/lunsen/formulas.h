#pragma once

#include "lunsen/compiler/driver/loader.h"
#include "lunsen/compiler/lunsen/check/check.h"

namespace lunsen {

/// Has the loader read the program's formulas and its own, with quantifiers over the program's
/// types. Returns how to check the program, with each instance of each predicate. Throws
/// `InputError`.
CheckOptions readFormulasOn(const ast::Program& program, Loader& loader);

}  // namespace lunsen
