#include "lunsen/cli/output_file.h"

#include <cstring>

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>
#include <llvm/ADT/StringRef.h>
#include <unistd.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {

namespace fs = std::filesystem;

namespace {

[[noreturn]] void failToWrite(const std::string& path, const std::string& reason) {
  throw InputError({path}, "cannot write this file: " + reason);
}

/// Follows links, even to a file that does not exist yet, so that the links themselves survive.
fs::path endOfLinks(const std::string& path) {
  constexpr int mostLinks = 40;
  fs::path file = path;
  std::error_code ignored;
  for (int links = 0; fs::is_symlink(file, ignored); ++links) {
    if (links == mostLinks) {
      failToWrite(path, "its links go round in a circle");
    }
    file = file.parent_path() / fs::read_symlink(file, ignored);
  }
  return file;
}

/// Renaming would replace a read-only file too, and root may write any, so the mode is asked.
void requireReplaceable(const std::string& path) {
  constexpr fs::perms writing =
      fs::perms::owner_write | fs::perms::group_write | fs::perms::others_write;
  std::error_code ignored;
  const fs::file_status status = fs::status(path, ignored);
  if (!fs::exists(status)) {
    return;
  }
  if (!fs::is_regular_file(status)) {
    failToWrite(path, "it is not a plain file");
  }
  if ((status.permissions() & writing) == fs::perms::none || access(path.c_str(), W_OK) != 0) {
    failToWrite(path, "it is read-only");
  }
}

fs::path draftBeside(const fs::path& target) {
  static std::atomic<unsigned> drafts = 0;
  return target.parent_path() / fmt::format(".lunsen-{}-{}.part", getpid(), ++drafts);
}

bool isTaken(const std::string& name) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(name, ignored));
}

/// `FILE.~1~`, as the GNU tools number their backups.
std::string freeNumberedBackup(const fs::path& file) {
  for (unsigned number = 1;; ++number) {
    if (std::string name = fmt::format("{}.~{}~", file.string(), number); !isTaken(name)) {
      return name;
    }
  }
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const Invocation& invocation)
    : invocation_(invocation),
      name_(path),
      target_(endOfLinks(path)),
      draft_(draftBeside(target_)),
      removal_([this] { unlink(draft_.c_str()); }) {
  requireReplaceable(path);
  stream_.open(draft_, std::ios::binary);
  if (!stream_) {
    failToWrite(name_, std::strerror(errno));
  }
}

void OutputFile::commit() {
  stream_.close();
  if (!stream_) {
    failToWrite(name_, std::strerror(errno));
  }
  try {
    if (fs::exists(target_)) {
      std::error_code notOnThisDisk;
      fs::permissions(draft_, fs::status(target_).permissions(), notOnThisDisk);
    }
    if (invocation_.workspace.sources.isInput(target_)) {
      keepBackup();
    }
    fs::rename(draft_, target_);
  } catch (const fs::filesystem_error& error) {
    failToWrite(name_, error.code().message());
  }
}

void OutputFile::keepBackup() const {
  const std::string backup = target_.string() + "~";
  std::string note =
      fmt::format("'{}' is also an input, so its old content is kept as '{}'", name_, backup);
  if (isTaken(backup)) {
    const std::string older = freeNumberedBackup(target_);
    fs::rename(backup, older);
    note += fmt::format(", and the earlier backup as '{}'", older);
  }
  std::error_code cannotLink;
  fs::create_hard_link(target_, backup, cannotLink);
  if (cannotLink) {
    fs::copy_file(target_, backup);
  }
  invocation_.console.err << "lunsen: " << note << '\n';
}

void writeFile(const std::string& path, const std::string& contents, const Invocation& invocation) {
  OutputFile file(path, invocation);
  file.stream() << contents;
  file.commit();
}

std::string extensionOf(const std::string& path) {
  return llvm::StringRef(fs::path(path).extension().string()).lower();
}

void requireOutput(const Invocation& invocation, const std::vector<std::string>& extensions) {
  const Options& options = invocation.options;
  if (options.output.empty()) {
    return;
  }
  if (!llvm::is_contained(extensions, extensionOf(options.output))) {
    throw InputError({options.output}, "this command cannot write that format",
                     "the name must end in " + listed(extensions, "or"));
  }
  const OutputFile trial(options.output, invocation);
}

}  // namespace lunsen::cli
