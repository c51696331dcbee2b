#include "lunsen/cli/progress.h"

#include <utility>

#include <fmt/format.h>

#include "lunsen/runtime/support/diagnostic.h"

namespace lunsen::cli {

ProgressLine::ProgressLine(std::ostream& out, std::ostream& err)
    : out_(out), err_(err), formerOutTie_(out.tie(&wiper_)), formerErrTie_(err.tie(&wiper_)) {}

ProgressLine::~ProgressLine() {
  wiper_.flush();
  out_.tie(formerOutTie_);
  err_.tie(formerErrTie_);
}

void ProgressLine::show(const Progress& progress) {
  std::string states;
  if (progress.states > 0) {
    states = counted(progress.states, "state") + ", ";
  }
  if (progress.statesASecond > 0) {
    states += counted(progress.statesASecond, "state") + " a second, ";
  }
  write(fmt::format("{}{}: {}{} MB, {:.0f} s", wipe, progress.phase, states, progress.bytes >> 20,
                    progress.seconds));
  isShown_ = true;
}

int ProgressLine::sync() {
  if (std::exchange(isShown_, false)) {
    write(wipe);
  }
  return 0;
}

void ProgressLine::write(const std::string& text) {
  err_.rdbuf()->sputn(text.data(), std::ssize(text));
  err_.rdbuf()->pubsync();
}

}  // namespace lunsen::cli
