#include <csignal>
#include <cstdlib>
#include <iostream>

#include <unistd.h>

#include "lunsen/cli/run.h"
#include "lunsen/cli/watchdog.h"

namespace {

lunsen::Painter painterFor(int descriptor) {
  const auto variable = [](const char* name) {
    const char* const value = std::getenv(name);
    return std::string_view(value == nullptr ? "" : value);
  };
  return {isatty(descriptor) != 0 && variable("NO_COLOR").empty() && variable("TERM") != "dumb"};
}

}  // namespace

// The sanitizers have their own.
#if !LUNSEN_SANITIZE
void* operator new(std::size_t bytes) {
  lunsen::cli::Watchdog::admit(bytes);
  void* const block = std::malloc(std::max<std::size_t>(bytes, 1));
  return block != nullptr ? block : throw std::bad_alloc();
}

[[gnu::noinline]] void operator delete(void* block) noexcept {
  std::free(block);
}

[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  std::free(block);
}
#endif

int main(int argc, char** argv) {
  lunsen::cli::Watchdog watchdog;
  // A closed pipe or a file too large is then an error that can be reported.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::ios::sync_with_stdio(false);
  const lunsen::cli::Console console{std::cin,
                                     std::cout,
                                     std::cerr,
                                     &lunsen::cli::Watchdog::interrupted(),
                                     isatty(STDIN_FILENO) != 0,
                                     isatty(STDERR_FILENO) != 0,
                                     painterFor(STDOUT_FILENO),
                                     painterFor(STDERR_FILENO),
                                     &watchdog};
  return static_cast<int>(lunsen::cli::run({argv + 1, argv + argc}, console));
}
