#pragma once

#include "lunsen/cli/findings.h"

namespace lunsen::cli {

/// One HTML file that needs no other.
std::string reportOf(const Findings& findings, Invocation& invocation);

}  // namespace lunsen::cli
