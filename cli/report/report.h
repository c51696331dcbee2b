#pragma once

#include "lunsen/cli/findings.h"
#include "lunsen/cli/options.h"

namespace lunsen::cli {

/// One HTML page that needs no other file and no network.
std::string reportOf(const std::vector<Finding>& findings, const std::string& summary,
                     const Options& options);

}  // namespace lunsen::cli
