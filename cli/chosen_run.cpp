#include "lunsen/cli/chosen_run.h"

namespace lunsen::cli {

LoadedRun loadChosenRun(Invocation& invocation) {
  const RunOptions& options = invocation.options.run;
  options.validate();
  if (!options.replay.empty()) {
    return loadSavedRun(invocation);
  }
  LoadedRun loaded{invocation.load().model};
  loaded.run = chooseRun(*loaded.model, options, invocation.workspace.budget);
  return loaded;
}

}  // namespace lunsen::cli
