#pragma once

#include <string>
#include <vector>

namespace lunsen::cli {

struct OptionUsage {
  /// With their dashes.
  std::vector<std::string> names;
  /// Empty for a flag.
  std::string value;
  std::string help;
  /// The values that it takes, if they are few.
  std::vector<std::string> choices;

  bool takesFile() const {
    return value == "OUT" || value == "FILE" || value.find('.') != std::string::npos;
  }
};

struct CommandUsage {
  std::string name;
  std::string purpose;
  /// "[OPTIONS] FILE [F.mu]...".
  std::string operands;
  std::vector<std::string> examples;
  std::vector<OptionUsage> options;
};

/// The command line as its parser knows it, so that what is made from this cannot go stale.
struct Usage {
  std::string purpose;
  std::vector<CommandUsage> commands;
};

}  // namespace lunsen::cli
