#pragma once

#include "lunsen/compiler/driver/load.h"

namespace lunsen {

/// Takes from `formulas` the texts that are counting invariants, and the histories. Those become
/// claims that were asked for. Throws `InputError`.
void loadPaths(const SourceFile& file, FormulaSources& formulas, Problem& problem,
               Workspace& workspace);

}  // namespace lunsen
