#include "lunsen/cli/help/man_page.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/language.h"

namespace lunsen::cli {
namespace {

constexpr const char* closing = R"(.SH EXIT STATUS
.TP
0
Holds, or done.
.TP
1
A property or a comparison fails.
.TP
2
Bad input or usage, or an output that could not be written.
.TP
3
Inconclusive: a limit, an interrupt or an internal error.
.SH ENVIRONMENT
.TP
.B NO_COLOR
If set and not empty, nothing is coloured.
.SH SEE ALSO
The manual and the samples, in
.I share/doc/lunsen
under the prefix of the installation.
)";

std::string escaped(std::string_view text) {
  std::string roff = text.starts_with('.') ? "\\&" : "";
  for (const char character : text) {
    if (character == '\\' || character == '\'') {
      roff += character == '\\' ? "\\e" : "\\(aq";
    } else {
      roff += character == '-' ? "\\-" : std::string(1, character);
    }
  }
  return roff;
}

std::string entryFor(const OptionUsage& option) {
  const std::string choices =
      option.choices.empty() ? "" : fmt::format(". One of: {}", fmt::join(option.choices, ", "));
  return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n",
                     escaped(fmt::to_string(fmt::join(option.names, ", "))), escaped(option.value),
                     escaped(option.help + choices));
}

bool isCommon(const OptionUsage& option, const Usage& usage) {
  return llvm::all_of(usage.commands, [&](const CommandUsage& command) {
    return llvm::any_of(command.options,
                        [&](const OptionUsage& other) { return other.names == option.names; });
  });
}

std::string entriesFor(const CommandUsage& command, const Usage& usage, bool common) {
  std::string text;
  for (const OptionUsage& option : command.options) {
    text += isCommon(option, usage) == common ? entryFor(option) : "";
  }
  return text;
}

std::string sectionFor(const CommandUsage& command, const Usage& usage) {
  std::string text = fmt::format(".SS lunsen {} {}\n{}.\n.PP\n.EX\n", command.name,
                                 escaped(command.operands), escaped(command.purpose));
  for (const std::string& example : command.examples) {
    text += escaped(example) + "\n";
  }
  return text + ".EE\n" + entriesFor(command, usage, false);
}

}  // namespace

std::string manPageOf(const Usage& usage) {
  std::string page =
      fmt::format(R"(.TH LUNSEN 1 "" "lunsen {}"
.SH NAME
lunsen \- model checker for concurrent algorithms
.SH SYNOPSIS
.B lunsen
.I COMMAND
.RI [ OPTIONS ]
.IR FILE ...
.SH DESCRIPTION
{}
A model's extension gives its language: {}.
The name \- stands for standard input.
.SH COMMANDS
)",
                  LUNSEN_VERSION, escaped(usage.purpose), fmt::join(modelExtensions(), ", "));
  for (const CommandUsage& command : usage.commands) {
    page += sectionFor(command, usage);
  }
  return page + ".SH OPTIONS OF EVERY COMMAND\n" + entriesFor(usage.commands.front(), usage, true) +
         closing;
}

}  // namespace lunsen::cli
