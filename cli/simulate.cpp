#include "lunsen/cli/chosen_run.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/dialogue.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/timing/simulate_machines.h"
#include "lunsen/cli/trace_json.h"
#include "lunsen/cli/trace_text.h"
#include "lunsen/cli/violations.h"
#include "lunsen/compiler/driver/registry.h"

namespace lunsen::cli {

namespace {

/// A run by hand, along a trace or from a file goes through the state space, in any language.
bool isTimedSimulation(const Options& options) {
  const RunOptions& run = options.run;
  const bool isTimed = frontEndOf(options.file, options.load).isTimed && !run.interactive &&
                       !run.trace && run.replay.empty();
  if (!isTimed && !options.timing.empty()) {
    throw InputError(
        {shownName(options.file)},
        "--until, --grain, --project and --machine are for random runs of real-time machines");
  }
  return isTimed;
}

SimulateResult simulatedRun(Invocation& invocation, bool isInteractive) {
  const Options& options = invocation.options;
  if (!isInteractive && options.run.replay.empty()) {
    const SimulateJob job{.path = options.file, .load = options.load, .run = options.run};
    return runJob(job, invocation.workspace, invocation.phaseListener());
  }
  LoadedRun loaded = loadChosenRun(invocation);
  if (isInteractive) {
    loaded.run = converse(invocation, *loaded.model, loaded.run);
  }
  return resultOfRun(std::move(loaded.model), std::move(loaded.run));
}

}  // namespace

Exit simulate(Invocation& invocation) {
  const Options& options = invocation.options;
  if (isTimedSimulation(options)) {
    return simulateMachines(invocation);
  }
  const bool savesMachineRun = requireOutputForRun(invocation, {".json"});
  const bool isInteractive = options.run.interactive || !options.run.picksRun();
  if (isInteractive && (options.file == "-" || options.run.replay == "-")) {
    throw InputError({shownName("-")}, "standard input cannot give both a file and the moves",
                     "give --seed or --trace, or name the file");
  }
  const SimulateResult result = simulatedRun(invocation, isInteractive);
  SourceMap& sourceMap = result.model->sourceMap();
  Json json = savedRunHeader(options);
  json["run"] = traceAsJson(result.trace, result.run, sourceMap);
  for (const Violation& violation : result.violations) {
    json["violations"].push_back(
        {{"kind", "invariant"}, {"name", violation.name}, {"grounds", violation.grounds}});
  }
  if (savesMachineRun) {
    writeMachineRun(*result.model, result.run, invocation);
  } else if (!options.output.empty()) {
    writeFile(options.output, textOf(json), invocation);
  }
  invocation.answer(json, isInteractive
                              ? ""
                              : TraceFormatter(sourceMap).write(result.trace) +
                                    describeViolations(*result.model, firstPathOf(result.run)));
  return result.fails ? Exit::Fails : Exit::Success;
}

}  // namespace lunsen::cli
