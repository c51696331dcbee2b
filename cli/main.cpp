#include <csignal>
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
                                     isatty(STDERR_FILENO) != 0};
  return static_cast<int>(lunsen::cli::run({argv + 1, argv + argc}, console));
}
