#pragma once

#include <ostream>

#include "lunsen/runtime/support/budget.h"

namespace lunsen::cli {

/// One line on a terminal that tells how a long job is getting on. It is wiped before anything else
/// is printed.
class ProgressLine : private std::streambuf {
public:
  static constexpr const char* wipe = "\r\033[K";

  ProgressLine(std::ostream& out, std::ostream& err);
  ~ProgressLine() override;

  void show(const Progress& progress);

private:
  /// Wipes the line. A stream flushes the one that it is tied to before it writes.
  int sync() override;

  void write(const std::string& text);

  std::ostream& out_;
  std::ostream& err_;
  std::ostream wiper_{this};
  std::ostream* formerOutTie_;
  std::ostream* formerErrTie_;
  bool isShown_ = false;
};

}  // namespace lunsen::cli
