#pragma once

#include "lunsen/cli/script/term_simulation.h"

namespace lunsen::cli {

/// Runs Workbench commands. An error ends its command, and the next one runs all the same.
class Interpreter {
public:
  explicit Interpreter(Invocation& invocation);

  /// A file of commands; or a program or a graph, which becomes an agent.
  void runFile(const std::string& path);

  /// Runs the commands that end in `text`, and returns what is left of it.
  SourceRange runCompleteCommands(SourceRange text);

  /// Reports what is left at the end of the input, unless it is blank.
  void finish(SourceRange rest);

  /// Writes the files that answers are still going to.
  void closeOutputs();

  bool hasQuit() const { return hasQuit_; }
  bool isSimulating() const { return simulation_.has_value(); }

  /// Bad input counts for more than a limit, and a `false` for nothing.
  Exit status() const { return status_; }

private:
  void guarded(const std::function<void()>& work, const Location& where);
  void runCommand(SourceRange text);
  void read(const std::string& path);
  void obey(const workbench::Command& command);
  bool obeyHousekeeping(const workbench::Command& command);
  void redirect(const workbench::Command& command);
  bool answerQuery(const workbench::Command& command);
  void refuse(const workbench::Command& command) const;
  void showDefinition(const workbench::Command& command) const;
  std::string definitionsAsText(const char* ending) const;
  void help(const std::string& topic) const;

  Workbench bench_;
  std::vector<Query> queries_;
  std::optional<TermSimulation> simulation_;
  std::size_t openFiles_ = 0;
  bool hasQuit_ = false;
  Exit status_ = Exit::Success;
};

}  // namespace lunsen::cli
