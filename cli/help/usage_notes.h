#pragma once

#include <map>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "lunsen/cli/help/usage.h"

namespace lunsen::cli {

/// What CLI11 does not keep in a form that can be read back. It is all in this header, since CLI11
/// is slow to compile twice.
struct UsageNotes {
  std::map<const CLI::App*, std::vector<std::string>> examples;
  std::map<const CLI::Option*, std::vector<std::string>> choices;

  Usage describe(const CLI::App& program) const {
    Usage usage{program.get_description()};
    for (const CLI::App* command : program.get_subcommands({})) {
      usage.commands.push_back(describeCommand(*command));
    }
    return usage;
  }

private:
  CommandUsage describeCommand(const CLI::App& app) const {
    CommandUsage command{app.get_name(), app.get_description(), "[OPTIONS]", examples.at(&app)};
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_group().empty()) {
        continue;
      }
      if (!option->get_positional()) {
        command.options.push_back(describeOption(*option));
      } else if (option->get_required()) {
        command.operands += fmt::format(" {}", option->get_name());
      } else {
        command.operands += fmt::format(" [{}]...", option->get_name());
      }
    }
    return command;
  }

  OptionUsage describeOption(const CLI::Option& option) const {
    OptionUsage usage{.help = option.get_description()};
    for (const std::string& name : option.get_snames()) {
      usage.names.push_back(fmt::format("-{}", name));
    }
    for (const std::string& name : option.get_lnames()) {
      usage.names.push_back(fmt::format("--{}", name));
    }
    if (option.get_items_expected_max() > 0) {
      usage.value = option.get_type_name().substr(0, option.get_type_name().find(':'));
    }
    if (choices.contains(&option)) {
      usage.choices = choices.at(&option);
    }
    return usage;
  }
};

}  // namespace lunsen::cli
