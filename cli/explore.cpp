#include "lunsen/runtime/space/explore.h"

#include "lunsen/cli/actions.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/graph_output.h"

namespace lunsen::cli {

Exit explore(Invocation& invocation) {
  const Options& options = invocation.options;
  requireGraphOutput(options);
  const Problem problem = invocation.load();
  Size size;
  if (options.output.empty() && options.hidden.empty()) {
    try {
      measure(problem.model->space(), options.threads, invocation.workspace.budget, size);
    } catch (const LimitReached& limit) {
      return invocation.giveUp(limit.what(), sizeAsJson(size.states, size.transitions),
                               ", after " + describeSize(size.states, size.transitions));
    }
  } else {
    const Lts lts = visibleBehaviour(*problem.model, invocation);
    writeGraph(lts, *problem.model, invocation);
    size = {lts.stateCount(), lts.transitionCount()};
  }
  invocation.log("done");
  invocation.answer(sizeAsJson(size.states, size.transitions),
                    describeSize(size.states, size.transitions) + "\n");
  return Exit::Success;
}

}  // namespace lunsen::cli
