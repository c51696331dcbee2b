#pragma once

#include <filesystem>
#include <fstream>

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

  /// Where the contents are until `commit`, with all that was written so far.
  const std::filesystem::path& draft();

  void commit();

private:
  [[noreturn]] void fail(const std::string& reason) const;

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  std::ofstream stream_;
};

}  // namespace lunsen::cli
