#pragma once

#include "lunsen/compiler/lunsen/tccs/program.h"

namespace lunsen::tccs {

/// The type checker of TCCS. It returns what is ill typed, unbound or ill formed, which for the
/// output of any pass must be nothing.
std::vector<std::string> verify(const Program& program);

}  // namespace lunsen::tccs
