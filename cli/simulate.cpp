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

/// Ends the run where an invariant is first false. False if none is.
bool cutAtViolation(Evidence& run, Model& model) {
  const std::vector<Violation> violations = model.violationsAlong(run.steps, 0);
  if (violations.empty()) {
    return false;
  }
  const Violation& first = *std::ranges::min_element(violations, {}, &Violation::steps);
  run.steps.resize(first.steps);
  run.ending = Ending::Violation;
  run.remarks = first.grounds;
  return true;
}

}  // namespace

Exit simulate(Invocation& invocation) {
  const Options& options = invocation.options;
  if (isTimedSimulation(options)) {
    return simulateMachines(invocation);
  }
  requireOutput(invocation, {".json"});
  const bool isInteractive = options.run.interactive || !options.run.picksRun();
  if (isInteractive && (options.file == "-" || options.run.replay == "-")) {
    throw InputError({shownName("-")}, "standard input cannot give both a file and the moves",
                     "give --seed or --trace, or name the file");
  }
  LoadedRun loaded = loadChosenRun(invocation);
  Narrator& narrator = loaded.model->narrator();
  if (isInteractive) {
    loaded.run = converse(invocation, *loaded.model, loaded.run);
  }
  // Any other run is the user's own choice, and may be meant to break an invariant.
  const bool isRandom = options.run.seed && !isInteractive;
  const bool fails = isRandom && cutAtViolation(loaded.run, *loaded.model);
  const std::vector<Step> path = firstPathOf(loaded.run);
  const Trace trace = buildTrace(loaded.run, narrator.space().initial(), narrator);
  Json json = savedRunHeader(options);
  json["run"] = traceAsJson(trace, loaded.run, narrator);
  for (const Violation& violation : loaded.model->violationsAlong(path, 0)) {
    json["violations"].push_back(
        {{"kind", "invariant"}, {"name", violation.name}, {"grounds", violation.grounds}});
  }
  if (!options.output.empty()) {
    writeFile(options.output, textOf(json), invocation);
  }
  invocation.answer(json, isInteractive ? ""
                                        : TraceFormatter(narrator).write(trace) +
                                              describeViolations(*loaded.model, path));
  return fails ? Exit::Fails : Exit::Success;
}

}  // namespace lunsen::cli
