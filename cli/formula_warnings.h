#pragma once

#include "lunsen/compiler/driver/load.h"

namespace lunsen::cli {

/// A formula that cannot pass a tau sees no further than the first internal step of a program.
void warnAboutStrongModalities(const Problem& problem, Diagnostics& diagnostics);

/// An action that never happens makes a box true for nothing.
void warnAboutUnknownActions(const Problem& problem, const std::vector<std::string>& performed,
                             Diagnostics& diagnostics);

}  // namespace lunsen::cli
