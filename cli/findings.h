#pragma once

#include "lunsen/cli/invocation.h"
#include "lunsen/runtime/evidence/trace.h"

namespace lunsen::cli {

/// A counterexample or a witness, in the narrator's space.
struct ShownRun {
  Trace trace;
  std::string text;
  /// Null unless JSON is asked for.
  Json json;
};

/// A verdict as it is shown.
struct Finding {
  std::string name;
  std::optional<bool> holds;
  /// Set where fairness could have made a difference.
  std::optional<ltl::Fairness> fairness;
  /// Set where other durations could give another verdict.
  bool needsWholeDurations = false;
  std::shared_ptr<const ShownRun> run;
  /// Whose run that is; and the `--agent` that loads it, if the command gave another.
  Model* subject = nullptr;
  std::string agent;
  /// Why it fails, where no run shows that.
  std::vector<std::string> reasons;

  /// "holds, assuming weak fairness between threads".
  std::string sentence(Painter paint = {}) const;
};

/// All that `check` has to say. Writing it asks nothing of a model.
struct Findings {
  std::vector<Finding> verdicts;
  /// How far the search went. Its verdicts are not used.
  CheckOutcome search;
  /// The statements that no run executes, if that is known.
  std::optional<std::vector<SourceRange>> neverRun;

  /// "searched all 68 states".
  std::string summary() const;
  std::string text(const Options& options, Painter paint) const;
  Json json(const Options& options) const;
  Exit exit() const;
};

}  // namespace lunsen::cli
