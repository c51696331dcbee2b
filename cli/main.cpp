#include <csignal>
#include <cstdlib>
#include <iostream>

#include <unistd.h>

#include "lunsen/cli/run.h"

namespace {

std::atomic<bool> interrupted = false;

/// The first signal asks for a report of what is known. A second one ends the process.
void requestStop(int signal) {
  if (interrupted.exchange(true)) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
  }
}

lunsen::Painter painterFor(int descriptor) {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return {isatty(descriptor) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb"};
}

}  // namespace

int main(int argc, char** argv) {
  std::signal(SIGINT, requestStop);
  std::signal(SIGTERM, requestStop);
  // A closed pipe or a file too large is then an error that can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::ios::sync_with_stdio(false);
  const lunsen::cli::Console console{std::cin,
                                     std::cout,
                                     std::cerr,
                                     &interrupted,
                                     isatty(STDIN_FILENO) != 0,
                                     isatty(STDERR_FILENO) != 0,
                                     painterFor(STDOUT_FILENO),
                                     painterFor(STDERR_FILENO)};
  return static_cast<int>(lunsen::cli::run({argv + 1, argv + argc}, console));
}
