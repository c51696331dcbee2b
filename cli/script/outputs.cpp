#include "lunsen/cli/script/outputs.h"

#include <fmt/format.h>

#include "lunsen/cli/output_file.h"
#include "lunsen/compiler/source/diagnostics.h"

namespace lunsen::cli {
namespace {

std::filesystem::path resolvedPath(const std::string& path) {
  std::error_code problem;
  const std::filesystem::path absolute = std::filesystem::absolute(path, problem);
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(absolute, problem);
  return problem ? std::filesystem::path(path) : resolved;
}

}  // namespace

void Outputs::open(const std::string& path, SourceRange place) {
  requireUsable(path, place);
  // A place that cannot be written is refused now, before any answers are lost to it.
  const OutputFile trial(path, invocation_);
  open_.push_back({path, std::make_unique<std::ostringstream>()});
}

void Outputs::close() {
  const Redirection last = std::move(open_.back());
  open_.pop_back();
  if (!*last.text) {
    throw std::bad_alloc();
  }
  writeFile(last.path, std::move(*last.text).str(), invocation_);
}

void Outputs::save(const std::string& path, const std::string& text, SourceRange place) const {
  requireUsable(path, place);
  writeFile(path, text, invocation_);
}

void Outputs::requireUsable(const std::string& path, SourceRange place) const {
  if (path.empty() || path.find('\n') != std::string::npos) {
    failAt(place, "expected the name of a file, and then ';'");
  }
  for (const Redirection& redirection : open_) {
    if (resolvedPath(redirection.path) == resolvedPath(path)) {
      failAt(place, fmt::format("answers are still going to '{}'", redirection.path),
             "'output;' ends that");
    }
  }
}

}  // namespace lunsen::cli
