#pragma once

#include "lunsen/compiler/driver/load.h"

namespace lunsen {

/// Takes the formulas out of the problem, with their actions as the model spells them, and warns of
/// those that say less than they seem to. Throws `InputError` for one that the Workbench cannot
/// express.
std::vector<NamedFormula> exportableFormulas(Problem& problem, Workspace& workspace);

}  // namespace lunsen
