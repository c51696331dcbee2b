#pragma once

#include <optional>
#include <string>

#include "lunsen/cli/run.h"

namespace lunsen::cli {

/// A line from the terminal, with editing and history. Whatever the locale, it has the letters and
/// tabs that a pipe would give. Nothing at the end of the input, or on an interrupt.
std::optional<std::string> editedLine(const Console& console, const char* prompt);

}  // namespace lunsen::cli
