#include <llvm/ADT/STLExtras.h>

#include "lunsen/cli/commands.h"
#include "lunsen/cli/distributed.h"
#include "lunsen/cli/findings.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/report/report.h"
#include "lunsen/cli/timing/simulate_machines.h"

namespace lunsen::cli {
namespace {

/// What is known so far then stands, even if the watchdog ends the process.
void leaveLastWords(const Findings& known, const FindingsFormatter& formatter,
                    const Invocation& invocation) {
  invocation.setFarewell([known, formatter, &invocation](const std::string& reason) {
    Findings last = known;
    last.search = {.states = invocation.statesSoFar(), .limit = reason};
    return LastWords{.out = invocation.options.json
                                ? textOf(formatter.json(last))
                                : formatter.text(last, invocation.console.paintOut),
                     .exit = exitOf(last)};
  });
}

/// The first counterexample, or else the first witness.
void writeFirstRun(const Findings& findings, Invocation& invocation) {
  for (const bool holds : {false, true}) {
    for (const Finding& finding : findings.verdicts) {
      if (finding.run && finding.holds == holds) {
        writeMachineRun(*finding.subject, finding.run->evidence, invocation);
        return;
      }
    }
  }
  invocation.console.err << "lunsen: there is no run to write to " << invocation.options.output
                         << "\n";
}

}  // namespace

Exit exitOf(const Findings& findings) {
  if (!findings.errors().empty()) {
    return Exit::BadInput;
  }
  const std::optional<bool> holds = findings.allHold();
  if (!holds) {
    return Exit::Inconclusive;
  }
  return *holds ? Exit::Success : Exit::Fails;
}

CheckJob checkJobOf(const Invocation& invocation) {
  const Options& options = invocation.options;
  return {.path = options.file,
          .load = options.load,
          .formulas = options.formulas,
          .hidden = options.hidden,
          .fair = options.fairness != ltl::Fairness::None,
          .wantsWitnesses = options.witness,
          .wantsCoverage = options.coverage,
          .wantsNeverStuck = llvm::is_contained(options.also, "never-stuck"),
          .reduces = options.reduces,
          .threads = options.threads,
          .cluster = invocation.cluster,
          .wantsRaceFree = llvm::is_contained(options.also, "race-free"),
          .isStronglyFair = options.fairness == ltl::Fairness::Strong,
          .wantsLockFree = llvm::is_contained(options.also, "lock-free"),
          .engine = options.engine};
}

Exit check(Invocation& invocation) {
  const Options& options = invocation.options;
  const bool savesMachineRun = requireOutputForRun(invocation, {".html", ".json"});
  const bool savesJson = extensionOf(options.output) == ".json";
  const bool needsJson = options.json || savesJson;
  FindingsFormatter formatter(options, needsJson);
  CheckListener listener{.onPhase = invocation.phaseListener()};
  if (invocation.cluster != nullptr) {
    listener.onLoaded = [&](const Problem& problem) { requireSharable(problem, invocation); };
  }
  bool printsEarly = false;
  listener.onFinding = [&](const Findings& known) {
    formatter.formatNewRuns(known);
    if (printsEarly) {
      invocation.console.out << formatter.takeSettled(known, invocation.console.paintOut)
                             << std::flush;
    }
    leaveLastWords(known, formatter, invocation);
  };
  listener.onLongSearch = [&](const Findings& known) {
    printsEarly = !options.json && invocation.cluster == nullptr;
    listener.onFinding(known);
  };
  const CheckResult result = runJob(checkJobOf(invocation), invocation.workspace, listener);

  const Findings& findings = result.findings;
  invocation.printWarnings();
  invocation.console.err << render(findings.errors(), invocation.console.paintErr);
  const Json json = needsJson ? formatter.json(findings) : Json();
  invocation.answer(json, formatter.text(findings, invocation.console.paintOut));
  if (savesMachineRun) {
    writeFirstRun(findings, invocation);
  } else if (!options.output.empty()) {
    writeFile(options.output, savesJson ? textOf(json) : reportOf(findings, invocation),
              invocation);
  }
  return invocation.finish(exitOf(findings));
}

}  // namespace lunsen::cli
