#pragma once

#include <map>

#include <nlohmann/json.hpp>

#include "lunsen/tests/support/scratch.h"

namespace lunsen::tests {

using Arguments = std::vector<std::string>;
using Verdicts = std::map<std::string, bool>;

/// Runs the command line in this process.
Outcome lunsen(const Arguments& arguments, const std::string& input = "");

/// With `--json`. Throws unless the status is 0 or 1.
nlohmann::json answer(Arguments arguments);

/// Of `check` with these arguments.
Verdicts verdicts(Arguments arguments);

bool areEquivalent(const std::string& left, const std::string& right,
                   const std::string& equivalence, const Arguments& more = {});

std::string sample(const std::string& name);

/// Declarations and a command, as a program whose first line they share.
std::string program(const std::string& body);

std::string repeated(const std::string& text, std::size_t times);

}  // namespace lunsen::tests
