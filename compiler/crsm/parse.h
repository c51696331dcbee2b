#pragma once

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::crsm {

// These throw `InputError`.

SystemSyntax parseSystem(SourceRange text, Diagnostics& diagnostics);
/// `b follows a within 10`, named by its own text.
DeadlineSyntax parseDeadline(SourceRange text, Diagnostics& diagnostics);

SuccessionSyntax parseSuccession(SourceRange text, Diagnostics& diagnostics);
std::vector<EntrySyntax> parseHistory(SourceRange text, Diagnostics& diagnostics);

}  // namespace lunsen::crsm
