#pragma once

#include <memory>
#include <sstream>
#include <vector>

#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

/// Where a script writes: its answers, and the files that it names. Failures are thrown as
/// `InputError`, located at `place` if the command is at fault.
class Outputs {
public:
  explicit Outputs(const Invocation& invocation) : invocation_(invocation) {}

  /// The file that was opened last, or else the console.
  std::ostream& answers() const {
    return open_.empty() ? invocation_.console.out : *open_.back().text;
  }

  bool isRedirected() const { return !open_.empty(); }

  /// Sends the answers to a file, which appears when it is closed.
  void open(const std::string& path, SourceRange place);

  /// Writes the file that was opened last. Answers then go where they went before it.
  void close();

  void save(const std::string& path, const std::string& text, SourceRange place) const;

private:
  struct Redirection {
    std::string path;
    std::unique_ptr<std::ostringstream> text;
  };

  void requireUsable(const std::string& path, SourceRange place) const;

  const Invocation& invocation_;
  std::vector<Redirection> open_;
};

}  // namespace lunsen::cli
