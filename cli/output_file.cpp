#include "lunsen/cli/output_file.h"

#include <cstring>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <unistd.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {

namespace fs = std::filesystem;

OutputFile::OutputFile(const std::string& path) : name_(path) {
  std::error_code problem;
  // Through any link, so that the link itself survives.
  target_ = fs::weakly_canonical(path, problem);
  if (problem) {
    fail(problem.message());
  }
  if (fs::exists(target_, problem) && !fs::is_regular_file(target_, problem)) {
    fail("it is not a plain file");
  }
  draft_ = target_.parent_path() / fmt::format(".lunsen-{}.part", getpid());
  stream_.open(draft_, std::ios::binary);
  if (!stream_) {
    fail(std::strerror(errno));
  }
}

OutputFile::~OutputFile() {
  std::error_code ignored;
  fs::remove(draft_, ignored);
}

void OutputFile::commit() {
  stream_.close();
  if (!stream_) {
    fail(std::strerror(errno));
  }
  std::error_code problem;
  if (const fs::file_status old = fs::status(target_, problem); fs::exists(old)) {
    fs::permissions(draft_, old.permissions(), problem);
  }
  fs::rename(draft_, target_, problem);
  if (problem) {
    fail(problem.message());
  }
}

void OutputFile::fail(const std::string& reason) const {
  throw InputError({name_}, "cannot write this file: " + reason);
}

void writeFile(const std::string& path, const std::string& contents) {
  OutputFile file(path);
  file.stream() << contents;
  file.commit();
}

std::string extensionOf(const std::string& path) {
  return llvm::StringRef(fs::path(path).extension().string()).lower();
}

void requireOutput(const Options& options, const std::vector<std::string>& extensions) {
  if (options.output.empty()) {
    return;
  }
  if (!llvm::is_contained(extensions, extensionOf(options.output))) {
    throw InputError({options.output}, "this command cannot write that format",
                     "the name must end in " + listed(extensions, "or"));
  }
  const OutputFile trial(options.output);
}

}  // namespace lunsen::cli
