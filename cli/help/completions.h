#pragma once

#include "lunsen/cli/help/usage.h"

namespace lunsen::cli {

std::string bashCompletionOf(const Usage& usage);
std::string zshCompletionOf(const Usage& usage);
std::string fishCompletionOf(const Usage& usage);

}  // namespace lunsen::cli
