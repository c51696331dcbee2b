#pragma once

#include <span>

#include "lunsen/compiler/gcl/program.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::gcl {

/// A shared variable's name, and the text of another initial value.
using Override = std::pair<SourceRange, SourceRange>;

/// Checks names and types too. Throws `InputError`.
Program parseProgram(SourceRange text, std::span<const SourceRange> predicates,
                     std::span<const Override> overrides, Diagnostics& diagnostics);

}  // namespace lunsen::gcl
