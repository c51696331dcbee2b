#pragma once

#include "lunsen/compiler/driver/jobs/job.h"
#include "lunsen/runtime/evidence/trace.h"

namespace lunsen {

/// With no formulas, it checks what the file itself claims, or else its invariants and freedom from
/// deadlocks and faults.
struct CheckJob {
  std::string path;
  LoadOptions load;
  FormulaSources formulas;
  /// Ports and actions that formulas take for silent.
  std::vector<std::string> hidden;
  /// Whether the LTL formulas that state no fairness assume weak fairness between threads.
  bool fair = false;
  bool wantsWitnesses = false;
  /// Whether to find the statements that never run.
  bool wantsCoverage = false;
  /// Whether to check that no thread waits for ever.
  bool wantsNeverStuck = false;
  bool reduces = true;
  unsigned threads = usableCores();
  /// As in `CheckSettings`.
  Cluster* cluster = nullptr;
  /// Whether to check that no two threads of a Lunsen program race.
  bool wantsRaceFree = false;
  /// Whether what `fair` assumes is strong fairness.
  bool isStronglyFair = false;
  /// Whether to check that the procedures with `implements` are lock-free.
  bool wantsLockFree = false;
  /// Of what a file claims for itself, only freedom from deadlock can go to the symbolic one.
  Engine engine = Engine::Auto;
};

/// A counterexample or a witness, replayed in the space of the model's source map.
struct ReplayedRun {
  Evidence evidence;
  Trace trace;
};

/// A verdict, with what it rests on.
struct Finding {
  std::string name;
  /// Nothing if a limit was reached first.
  std::optional<bool> holds;
  /// Set where fairness could have made a difference.
  std::optional<ltl::Fairness> fairness;
  /// Set where other durations could give another verdict.
  bool needsWholeDurations = false;
  std::shared_ptr<const ReplayedRun> run;
  /// Whose run that is; and the `LoadOptions::agent` that loads it, if the job gave another.
  Model* subject = nullptr;
  std::string agent;
  /// Why it fails, where no run shows that.
  std::vector<std::string> reasons;
  MemoryModel memory = MemoryModel::Sc;
  /// Set if it is unknown because the store buffers are bounded.
  bool dependsOnBound = false;
  /// The one that gave it.
  Engine engine = Engine::Explicit;
  /// What kept it from being checked.
  std::optional<InputError> error;
  /// As in `Claim`.
  std::optional<bool> saved;
};

/// The answer to a `Query`. There is none after an error or a limit.
struct Answer {
  std::string name;
  std::optional<std::string> value;
  std::optional<InputError> error;
};

struct Findings {
  std::vector<Finding> verdicts;
  /// How far the search went. Its verdicts are not used.
  CheckOutcome search;
  /// The statements that no run executes, if that is known.
  std::optional<std::vector<SourceRange>> neverRun;
  std::vector<Answer> answers;

  /// Those of the verdicts and the answers, each once.
  std::vector<Diagnostic> errors() const;
  /// False if any verdict fails. Otherwise nothing, if a limit was reached.
  std::optional<bool> allHold() const;
};

struct CheckResult {
  /// It owns the subjects of the findings.
  Problem problem;
  Findings findings;
};

/// Any of these may be empty.
struct CheckListener {
  PhaseListener onPhase;
  /// Before the search, which it may prevent by throwing.
  std::function<void(const Problem&)> onLoaded;
  /// As soon as a verdict is known, and again once its run is. If it throws `LimitReached` on
  /// hearing of a run, that run is dropped.
  std::function<void(const Findings&)> onFinding;
  /// When the search proves to be a long one, perhaps more than once.
  std::function<void(const Findings&)> onLongSearch;
};

/// A limit that is reached in the search is not thrown: it leaves verdicts open. The budget is then
/// replaced by one with no limits, so that what was found can still be replayed.
CheckResult runJob(const CheckJob& job, Workspace& workspace, const CheckListener& listener = {});

}  // namespace lunsen
