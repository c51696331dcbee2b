#include "lunsen/cli/chosen_run.h"

#include <fmt/format.h>
#include <llvm/ADT/STLExtras.h>

#include "lunsen/compiler/driver/actions.h"
#include "lunsen/runtime/evidence/replay.h"
#include "lunsen/runtime/simulation/follow_trace.h"
#include "lunsen/runtime/simulation/simulation.h"

namespace lunsen::cli {
namespace {

Evidence runAlong(const std::string& trace, Model& model, Budget& budget) {
  std::vector<std::string> actions =
      trace.empty() ? std::vector<std::string>{} : splitActions({trace});
  const std::vector<std::string> alphabet = model.alphabet();
  llvm::transform(actions, actions.begin(), respelling(model));
  for (const std::string& action : actions) {
    if (!llvm::is_contained(alphabet, action) && !model.mightPerform(action)) {
      throw InputError({"--trace"}, fmt::format("the model has no action '{}'", action),
                       suggestion(action, alphabet));
    }
  }
  FollowedTrace followed = followTrace(model.space(), actions, budget);
  if (followed.length < actions.size()) {
    const std::string done =
        fmt::format("after {}", fmt::join(std::span(actions).first(followed.length), ", "));
    throw ImpossibleTrace(fmt::format("the model cannot perform {} {}", actions[followed.length],
                                      followed.length == 0 ? "first" : done));
  }
  return replay({std::move(followed.steps)}, model.space().labels(), model.narrator(), budget);
}

Evidence randomRun(const RunOptions& options, Model& model, Budget& budget) {
  const std::uint64_t steps = options.steps.value_or(RunOptions::usualSteps);
  Simulation simulation(model.narrator(), budget, *options.seed);
  for (std::uint64_t moves = 0; moves < steps && simulation.moveAtRandom();) {
    ++moves;
  }
  return simulation.run();
}

}  // namespace

LoadedRun loadChosenRun(Invocation& invocation) {
  const RunOptions& options = invocation.options.run;
  if (options.steps && !options.seed) {
    throw InputError({"--steps"}, "this is the length of a random run, so it needs --seed");
  }
  if (!options.replay.empty()) {
    return loadSavedRun(invocation);
  }
  LoadedRun loaded{invocation.load().model};
  if (options.trace) {
    loaded.run = runAlong(*options.trace, *loaded.model, invocation.workspace.budget);
  } else if (options.seed) {
    loaded.run = randomRun(options, *loaded.model, invocation.workspace.budget);
  }
  return loaded;
}

}  // namespace lunsen::cli
