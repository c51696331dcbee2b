#pragma once

#include <set>
#include <span>
#include <string>
#include <vector>

#include "lunsen/compiler/source/source_file.h"

namespace lunsen {

/// Collects what is wrong with the input, so that one run can report it all.
class Diagnostics {
public:
  void error(SourceRange range, std::string message, std::string hint = "");

  /// `name` is the word that switches the warning off.
  void warn(std::string_view name, SourceRange range, const std::string& message,
            std::string hint = "");

  /// By its name, or "all".
  void silence(std::string name) { silenced_.insert(std::move(name)); }

  bool hasErrors() const { return !errors_.empty(); }
  std::size_t errorCount() const { return errors_.size(); }

  /// Throws `InputError` with the errors so far, in source order, if there are any.
  void stopOnErrors();

  /// For a caller that goes on after an error was thrown past those that were waiting.
  void forgetErrors() { errors_.clear(); }

  /// In source order.
  std::vector<Diagnostic> takeWarnings();

private:
  static void add(std::vector<Diagnostic>& list, Diagnostic diagnostic);

  std::vector<Diagnostic> errors_;
  std::vector<Diagnostic> warnings_;
  std::set<std::string, std::less<>> silenced_;
};

[[noreturn]] void failAt(SourceRange range, std::string message, std::string hint = "");

/// Whether `written` could be a slip for `meant`.
bool looksLike(std::string_view written, std::string_view meant);

/// "did you mean 'x'?" for the closest of the candidates, or nothing.
std::string suggestion(std::string_view written, std::span<const std::string> candidates);

/// "a", "a or b", "a, b or c".
std::string listed(std::span<const std::string> items, std::string_view lastJoint);

}  // namespace lunsen
