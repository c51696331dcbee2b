#pragma once

#include <filesystem>
#include <fstream>

#include "lunsen/cli/options.h"

namespace lunsen::cli {

/// A file that appears whole or not at all: it is written under another name, and then renamed.
/// Failures are thrown as `InputError`.
class OutputFile {
public:
  explicit OutputFile(const std::string& path);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  std::ostream& stream() { return stream_; }

  void commit();

private:
  [[noreturn]] void fail(const std::string& reason) const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

void writeFile(const std::string& path, const std::string& contents);

/// In small letters, with its dot.
std::string extensionOf(const std::string& path);

/// Throws `InputError` unless `-o` is absent, or names one of these formats and a place that can be
/// written. Called before the work, so that none is wasted.
void requireOutput(const Options& options, const std::vector<std::string>& extensions);

}  // namespace lunsen::cli
