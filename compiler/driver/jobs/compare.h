#pragma once

#include <array>

#include "lunsen/compiler/driver/jobs/job.h"
#include "lunsen/runtime/relation/compare.h"

namespace lunsen {

/// The two models may be in different languages, and their actions are then matched.
struct CompareJob {
  /// In a preorder, the implementation and its specification.
  std::string left;
  std::string right;
  /// An agent of the form `A,B` names one for each side.
  LoadOptions load;
  Relation relation = Relation::Weak;
  /// Ports and actions that are made silent on both sides.
  std::vector<std::string> hidden;
  bool reduces = true;
  unsigned threads = usableCores();
};

struct CompareResult {
  std::array<std::unique_ptr<Model>, 2> models;
  Comparison comparison;
  /// The comparison's formula as a `CheckJob` reads it, unless it is too large for that.
  std::optional<std::string> formulaText;
  /// Set where other durations could give another verdict.
  bool needsWholeDurations = false;
};

/// Throws `LimitReached`.
CompareResult runJob(const CompareJob& job, Workspace& workspace,
                     const PhaseListener& onPhase = {});

}  // namespace lunsen
