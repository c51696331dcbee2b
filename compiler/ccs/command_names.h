#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lunsen::workbench {

/// The name of the command that `word` stands for, in full. Empty if neither we nor the Workbench
/// have such a command.
std::string fullCommandName(std::string_view word);

std::vector<std::string> shortFormsOf(std::string_view name);

/// Whether `word` is `agent`, `set`, `relabel`, `prop` or `ltl`, or short for one.
bool isDefinitionKeyword(std::string_view word);

/// The word that the text starts with, if it could name a command: `size` in `size A;`, and nothing
/// in `size.0`.
std::string_view commandWordOf(std::string_view text);

}  // namespace lunsen::workbench
