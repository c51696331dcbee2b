#include <istream>
#include <ostream>

#include "lunsen/cli/commands.h"
#include "lunsen/cli/script/interpreter.h"
#include "lunsen/cli/script/line_editor.h"

namespace lunsen::cli {
namespace {

std::optional<std::string> nextLine(const Console& console, const char* prompt) {
  if (!console.isTerminal) {
    std::string line;
    return std::getline(console.in, line) ? std::optional(line) : std::nullopt;
  }
  std::optional<std::string> line = editedLine(console, prompt);
  // At a prompt, Ctrl-C stops one command and not the whole.
  const bool wasInterrupted = console.interrupted->exchange(false);
  return line || !wasInterrupted ? line : "";
}

/// Each command runs as soon as its line is there, so that a program can be at the other end.
void runInput(Interpreter& interpreter, Invocation& invocation) {
  const Console& console = invocation.console;
  invocation.liftLimits();
  std::string pending;
  std::uint32_t firstLine = 1;
  const auto pendingText = [&] {
    return invocation.workspace.sources.add("<stdin>", pending, firstLine).whole();
  };
  while (!interpreter.hasQuit()) {
    const char* prompt = interpreter.isSimulating() ? "Sim: " : "Command: ";
    const std::optional<std::string> line = nextLine(console, pending.empty() ? prompt : "  ");
    if (!line) {
      interpreter.finish(pendingText());
      return;
    }
    pending += *line + "\n";
    if (line->empty() || line->find(';') != std::string::npos) {
      SourceRange rest = interpreter.runCompleteCommands(pendingText());
      rest.begin = workbench::trimmed(rest).begin;
      firstLine = rest.location().line;
      pending = rest.text();
    }
    if (console.isTerminal) {
      *console.interrupted = false;
    }
  }
}

}  // namespace

Exit script(Invocation& invocation) {
  Interpreter interpreter(invocation);
  const std::vector<std::string>& files = invocation.options.scripts;
  for (const std::string& file : files.empty() ? std::vector<std::string>{"-"} : files) {
    if (file == "-") {
      runInput(interpreter, invocation);
    } else if (!interpreter.hasQuit()) {
      interpreter.runFile(file);
    }
  }
  return interpreter.status();
}

}  // namespace lunsen::cli
