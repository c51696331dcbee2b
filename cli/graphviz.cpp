#include "lunsen/cli/graphviz.h"

#include <array>
#include <cstdio>
#include <memory>
#include <optional>

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {
namespace {

/// Graphviz takes minutes beyond this, for a picture that nobody can read.
constexpr std::size_t mostEdges = 1000;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Nothing if the program cannot be started.
std::optional<bool> runDot(std::FILE* input, std::FILE* output) {
  posix_spawn_file_actions_t redirections;
  posix_spawn_file_actions_init(&redirections);
  posix_spawn_file_actions_adddup2(&redirections, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&redirections, fileno(output), STDOUT_FILENO);
  std::array<std::string, 2> words{"dot", "-Tsvg"};
  const std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t child = 0;
  const int problem =
      posix_spawnp(&child, "dot", &redirections, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&redirections);
  if (problem != 0) {
    return std::nullopt;
  }
  int status = 0;
  return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string contentsOf(std::FILE* file) {
  std::rewind(file);
  std::string text;
  std::array<char, 4096> buffer{};
  while (const std::size_t length = std::fread(buffer.data(), 1, buffer.size(), file)) {
    text.append(buffer.data(), length);
  }
  return text;
}

}  // namespace

std::string drawSvg(const std::string& dot, std::size_t edges, const std::string& destination) {
  if (edges > mostEdges) {
    throw InputError({destination},
                     fmt::format("a picture may have {}, and this graph has {}",
                                 counted(mostEdges, "edge"), fmt::group_digits(edges)),
                     "make the graph smaller, or write a .dot file");
  }
  const File input(std::tmpfile(), std::fclose);
  const File output(std::tmpfile(), std::fclose);
  if (!input || !output || std::fwrite(dot.data(), 1, dot.size(), input.get()) != dot.size() ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw InputError({destination}, "cannot write a temporary file for Graphviz");
  }
  const std::optional<bool> succeeded = runDot(input.get(), output.get());
  if (!succeeded) {
    throw InputError({destination}, "a picture needs Graphviz, and its program 'dot' was not found",
                     "install the package graphviz, or write a .dot file");
  }
  std::string svg = contentsOf(output.get());
  if (!*succeeded || svg.find("</svg>") == std::string::npos) {
    throw InputError({destination}, "Graphviz could not draw this picture");
  }
  return svg;
}

}  // namespace lunsen::cli
