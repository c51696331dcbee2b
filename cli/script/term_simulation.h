#pragma once

#include <random>

#include "lunsen/cli/script/workbench.h"
#include "lunsen/runtime/ccs/term_space.h"

namespace lunsen::cli {

/// The Workbench's `sim`, which has commands of its own.
class TermSimulation {
public:
  TermSimulation(const Workbench& bench, workbench::ResolvedAgent agent);

  /// False for a command that is not one of its own.
  bool obey(const workbench::Command& command);

  static constexpr const char* help =
      "N; takes transition N. Also: random N; return N; history; menu; quit;\n";

private:
  std::vector<Step> menu() { return space_.steps(history_.back().target); }
  void showMenu();
  void showHistory();
  void moveAtRandom(std::size_t steps);

  const Workbench& bench_;
  ccs::TermSpace space_;
  /// The first entry only holds the start.
  std::vector<Step> history_;
  std::mt19937_64 random_;
};

}  // namespace lunsen::cli
