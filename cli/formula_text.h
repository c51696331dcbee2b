#pragma once

#include <optional>

#include "lunsen/runtime/logic/formula.h"

namespace lunsen::cli {

/// The formula as `check -f` takes it. Nothing unless our own parser reads it back the same.
std::optional<std::string> readableText(const Formula& formula);

}  // namespace lunsen::cli
