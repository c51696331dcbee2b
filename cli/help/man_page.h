#pragma once

#include "lunsen/cli/help/usage.h"

namespace lunsen::cli {

std::string manPageOf(const Usage& usage);

}  // namespace lunsen::cli
