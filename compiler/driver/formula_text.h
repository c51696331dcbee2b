#pragma once

#include <optional>

#include "lunsen/compiler/driver/model.h"
#include "lunsen/runtime/logic/formula.h"

namespace lunsen {

/// The formula as `check -f` takes it, whatever bytes its labels have. Nothing if it is too deep or
/// too large for that.
std::optional<std::string> readableText(const Formula& formula);

/// The same, for a formula that is to be read back on either of two models.
std::optional<std::string> readableText(Formula formula, const Model& left, const Model& right);

}  // namespace lunsen
