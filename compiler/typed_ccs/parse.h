#pragma once

#include "lunsen/compiler/source/diagnostics.h"
#include "lunsen/compiler/typed_ccs/program.h"

namespace lunsen::typed_ccs {

/// `root` takes the place of the agent before `where`. Throws `InputError`.
Program parseProgram(SourceRange text, std::optional<SourceRange> root, Diagnostics& diagnostics);

}  // namespace lunsen::typed_ccs
