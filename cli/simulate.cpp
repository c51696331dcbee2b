#include "lunsen/cli/chosen_run.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/dialogue.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/cli/story_json.h"
#include "lunsen/cli/story_text.h"
#include "lunsen/cli/timing/simulate_machines.h"

namespace lunsen::cli {

namespace {

/// A run by hand, along a trace or from a file goes through the state space, in any language.
bool isTimedSimulation(const Options& options) {
  const RunOptions& run = options.run;
  const bool isTimed = languageOf(options.file, options.load.language) == Language::Crsm &&
                       !run.interactive && !run.trace && run.replay.empty();
  if (!isTimed && !options.timing.empty()) {
    throw InputError(
        {shownName(options.file)},
        "--until, --grain, --project and --machine are for random runs of real-time machines");
  }
  return isTimed;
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
  const Story story = tell(loaded.run, narrator.space().initial(), narrator);
  Json json = savedRunHeader(options);
  json["run"] = storyAsJson(story, loaded.run, narrator);
  if (!options.output.empty()) {
    writeFile(options.output, textOf(json), invocation);
  }
  invocation.answer(json, isInteractive ? "" : StoryWriter(narrator).write(story));
  return Exit::Success;
}

}  // namespace lunsen::cli
