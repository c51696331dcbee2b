#pragma once

#include "lunsen/compiler/gcl/run.h"

namespace lunsen::gcl {

/// Definition 6, simplified: in which first states all the guards of the trace hold. Nothing if
/// that is too long to show, or the trace has a fault.
std::optional<std::string> pathConditionOf(const Trace& trace, const Program& program);

}  // namespace lunsen::gcl
