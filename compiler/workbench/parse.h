#pragma once

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/compiler/workbench/ast.h"

namespace lunsen::workbench {

// Each of these throws `InputError` with every syntax error it finds.

/// Adds the definitions of a file. Its other commands are passed over, with a warning.
void parseDefinitions(SourceRange text, Definitions& definitions, Diagnostics& diagnostics);

FormulaSyntax parseFormula(SourceRange text, Diagnostics& diagnostics);

LinearSyntax parseLinear(SourceRange text, Diagnostics& diagnostics);

ActionList parseActions(SourceRange text, Diagnostics& diagnostics);

}  // namespace lunsen::workbench
