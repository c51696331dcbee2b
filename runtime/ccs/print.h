#pragma once

#include "lunsen/runtime/ccs/system.h"

namespace lunsen::ccs {

/// A term in the Workbench's syntax, with no more brackets than it needs.
std::string show(const System& system, TermId term);

}  // namespace lunsen::ccs
