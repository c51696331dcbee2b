// Gives the verdicts of `lunsen check MODEL [FORMULAS...]`.
#include <iostream>

#include "lunsen/compiler/driver/jobs/check.h"

int main(int argc, char** argv) try {
  if (argc < 2) {
    std::cerr << "usage: verdicts MODEL [FORMULAS...]\n";
    return 2;
  }
  lunsen::CheckJob job;
  job.path = argv[1];
  job.formulas.files.assign(argv + 2, argv + argc);
  lunsen::Workspace workspace;
  const lunsen::CheckResult result = lunsen::runJob(job, workspace);
  std::cerr << lunsen::render(workspace.diagnostics.takeWarnings());
  for (const lunsen::Finding& finding : result.findings.verdicts) {
    if (!finding.holds) {
      std::cout << finding.name << ": unknown\n";
    } else {
      std::cout << finding.name << (*finding.holds ? ": holds\n" : ": fails\n");
    }
  }
  const std::optional<bool> allHold = result.findings.allHold();
  if (!allHold) {
    return 3;
  }
  return *allHold ? 0 : 1;
} catch (const lunsen::LimitReached& limit) {
  std::cerr << limit.what() << '\n';
  return 3;
} catch (const std::exception& error) {
  std::cerr << error.what();
  return 2;
}
