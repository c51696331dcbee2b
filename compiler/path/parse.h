#pragma once

#include "lunsen/compiler/path/expression.h"
#include "lunsen/compiler/path/history.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::path {

// All of these throw `InputError`.

PathFile parsePathFile(SourceRange text, Diagnostics& diagnostics);
/// Adds the paths of `text`, beside any that are there.
void parsePaths(SourceRange text, Expression& into, Diagnostics& diagnostics);
CountingInvariant parseInvariant(SourceRange text, const Expression& expression,
                                 Diagnostics& diagnostics);
History parseHistory(SourceRange text, Diagnostics& diagnostics);

}  // namespace lunsen::path
