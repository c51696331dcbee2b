#include "lunsen/tests/support/scratch.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <fmt/format.h>
#include <sys/wait.h>

namespace lunsen::tests {

namespace fs = std::filesystem;

std::string readFile(const fs::path& path) {
  std::ifstream input(path, std::ios::binary);
  if (!input) {
    throw std::runtime_error("cannot read " + path.string());
  }
  std::ostringstream contents;
  contents << input.rdbuf();
  return contents.str();
}

std::string projectFile(const std::string& relative) {
  return fs::path(LUNSEN_SOURCE_DIR) / relative;
}

Scratch::Scratch() {
  std::string pattern = fs::temp_directory_path() / "lunsen-test-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) {
    throw std::runtime_error("cannot make a folder like " + pattern);
  }
  root_ = pattern;
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(root_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& contents) const {
  std::ofstream(path(name), std::ios::binary) << contents;
  return path(name);
}

Outcome Scratch::shell(const std::string& command) const {
  const Scratch capture;
  const std::string script =
      fmt::format("cd '{}' && PATH='{}':\"$PATH\" && ({}\n) < /dev/null > '{}' 2> '{}'",
                  root_.string(), fs::path(LUNSEN_PROGRAM).parent_path().string(), command,
                  capture.path("out"), capture.path("err"));
  const int status = std::system(script.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, readFile(capture.path("out")),
          readFile(capture.path("err"))};
}

}  // namespace lunsen::tests
