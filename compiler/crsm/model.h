#pragma once

#include "lunsen/compiler/crsm/simulator.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen {

FrontEnd crsmFrontEnd();

/// What is asked of a system on the command line.
struct MachineQuestions {
  /// They become the first propositions.
  std::vector<SourceRange> predicates;
  std::vector<std::string> deadlines;
  std::vector<std::string> delays;
};

/// Throws `InputError`.
crsm::System compileMachines(const SourceFile& file, const MachineQuestions& questions,
                             const LoadOptions& options, Workspace& workspace);

struct MachineRun {
  const crsm::System& system;
  crsm::TimedRun run;
};

/// Of a run of the source map's space. The model must be one of machines.
MachineRun machineRunOf(Model& model, std::span<const Step> steps, Budget& budget);

}  // namespace lunsen
