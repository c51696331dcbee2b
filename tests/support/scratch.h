#pragma once

#include <filesystem>
#include <string>

namespace lunsen::tests {

std::string readFile(const std::filesystem::path& path);

/// A path inside the project.
std::string projectFile(const std::string& relative);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A folder that is removed with all that is in it.
class Scratch {
public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(const std::string& name) const { return root_ / name; }

  /// Returns the path.
  std::string write(const std::string& name, const std::string& contents) const;

  /// Runs a shell command in the folder, with the built `lunsen` first on its PATH.
  Outcome shell(const std::string& command) const;

private:
  std::filesystem::path root_;
};

}  // namespace lunsen::tests
