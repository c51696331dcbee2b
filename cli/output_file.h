#pragma once

#include <filesystem>
#include <fstream>

#include "lunsen/cli/cleanup.h"
#include "lunsen/cli/invocation.h"

namespace lunsen::cli {

/// A file that appears whole or not at all: it is written under another name, and then renamed.
/// If it replaces one of the invocation's inputs, that is kept as `FILE~`. Failures are thrown as
/// `InputError`.
class OutputFile {
public:
  OutputFile(const std::string& path, const Invocation& invocation);

  std::ostream& stream() { return stream_; }

  void commit();

private:
  void keepBackup() const;

  const Invocation& invocation_;
  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  Cleanup removal_;
  std::ofstream stream_;
};

void writeFile(const std::string& path, const std::string& contents, const Invocation& invocation);

/// In small letters, with its dot.
std::string extensionOf(const std::string& path);

/// Throws `InputError` unless `-o` is absent, or names one of these formats and a place that can be
/// written. Called before the work, so that none is wasted.
void requireOutput(const Invocation& invocation, const std::vector<std::string>& extensions);

}  // namespace lunsen::cli
