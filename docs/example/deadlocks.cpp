// Says whether a model, in any of the languages, can deadlock.
#include <iostream>

#include "lunsen/compiler/driver/load.h"
#include "lunsen/runtime/check/check.h"

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::cerr << "usage: deadlocks MODEL\n";
    return 2;
  }
  lunsen::Workspace workspace;
  const lunsen::Problem problem = lunsen::load(argv[1], {}, {}, workspace);
  const std::vector<lunsen::Property> properties{{lunsen::Property::Kind::DeadlockFree}};
  const lunsen::CheckOutcome outcome =
      lunsen::check(problem.model->space(), properties, {}, workspace.budget);
  const std::optional<bool> isFree = outcome.verdicts.front().holds;
  if (!isFree) {
    std::cout << "unknown: " << outcome.limit << '\n';
    return 3;
  }
  std::cout << (*isFree ? "no deadlock\n" : "deadlock\n");
  return *isFree ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return 2;
}
