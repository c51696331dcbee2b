#pragma once

#include "lunsen/compiler/driver/model.h"

namespace lunsen::cli {

/// A line for each invariant that is false somewhere in the run, from `first` steps on.
std::string describeViolations(Model& model, std::span<const Step> run, std::size_t first = 0);

}  // namespace lunsen::cli
