#pragma once

#include "lunsen/compiler/driver/load.h"

namespace lunsen {

/// Of a formula whose model has silent steps.
void warnAboutStrongModalities(const Formula& formula, SourceRange place, Diagnostics& diagnostics);

/// Warns of the properties that say less than they seem to: they cannot pass a tau, or they name an
/// action or a label that the search never met.
void warnAboutIdleProperties(const Problem& problem, const CheckOutcome& search,
                             Diagnostics& diagnostics);

}  // namespace lunsen
