#include "lunsen/cli/graphviz.h"

#include <array>
#include <csignal>
#include <cstdio>
#include <memory>
#include <optional>
#include <thread>

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lunsen/cli/cleanup.h"
#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {
namespace {

/// Graphviz takes minutes beyond this, for a picture that nobody can read.
constexpr std::size_t mostEdges = 1000;

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

/// Nothing if the program cannot be started.
std::optional<pid_t> startDot(std::FILE* input, std::FILE* output) {
  posix_spawn_file_actions_t redirections;
  posix_spawn_file_actions_init(&redirections);
  posix_spawn_file_actions_adddup2(&redirections, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&redirections, fileno(output), STDOUT_FILENO);
  // On Ctrl-C, dot would draw an empty picture and call it a success.
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &blocked);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  std::array<std::string, 2> words{"dot", "-Tsvg"};
  const std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t child = 0;
  const int problem =
      posix_spawnp(&child, "dot", &redirections, &attributes, arguments.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&redirections);
  return problem == 0 ? std::optional(child) : std::nullopt;
}

/// Waits for the child, whose memory counts as ours. At a limit the child is ended.
bool succeeds(pid_t child, Budget& budget) {
  const Cleanup reaper([child] {
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
  });
  siginfo_t ending{};
  while (waitid(P_PID, child, &ending, WEXITED | WNOHANG | WNOWAIT) == 0 && ending.si_pid == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    budget.check(residentBytesOf(child));
  }
  return ending.si_code == CLD_EXITED && ending.si_status == 0;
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

std::string drawSvg(const std::string& dot, std::size_t edges, const std::string& destination,
                    Budget& budget) {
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
  budget.beginPhase("drawing");
  const std::optional<pid_t> child = startDot(input.get(), output.get());
  if (!child) {
    throw InputError({destination}, "a picture needs Graphviz, and its program 'dot' was not found",
                     "install the package graphviz, or write a .dot file");
  }
  const bool hasDrawn = succeeds(*child, budget);
  std::string svg = contentsOf(output.get());
  if (!hasDrawn || svg.find("</svg>") == std::string::npos) {
    throw InputError({destination}, "Graphviz could not draw this picture");
  }
  return svg;
}

}  // namespace lunsen::cli
