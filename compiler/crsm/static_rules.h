#pragma once

#include "lunsen/compiler/crsm/syntax.h"
#include "lunsen/compiler/crsm/system.h"
#include "lunsen/compiler/lunsen/check/check.h"

namespace lunsen::crsm {

/// Checks declarations, expressions and commands as Lunsen's, and then the rules of the paper's
/// section 2. Throws `InputError` with every error it finds.
System checkSystem(const SystemSyntax& syntax, CheckOptions options, Diagnostics& diagnostics);

}  // namespace lunsen::crsm
