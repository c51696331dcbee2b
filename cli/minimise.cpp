#include <fmt/format.h>

#include "lunsen/cli/actions.h"
#include "lunsen/cli/commands.h"
#include "lunsen/cli/graph_output.h"

namespace lunsen::cli {

Exit minimise(Invocation& invocation) {
  const Options& options = invocation.options;
  requireGraphOutput(options);
  const Problem problem = invocation.load();
  const Lts whole = visibleBehaviour(*problem.model, invocation);
  const Lts quotient = lunsen::minimise(whole, options.equivalence, invocation.workspace.budget);
  invocation.log("minimised");
  writeGraph(quotient, *problem.model, invocation);

  const EquivalenceName name = nameOf(options.equivalence);
  Json json = sizeAsJson(quotient.stateCount(), quotient.transitionCount());
  json["equivalence"] = name.option;
  invocation.answer(
      json,
      fmt::format("{} modulo {}\n", describeSize(quotient.stateCount(), quotient.transitionCount()),
                  name.phrase));
  return Exit::Success;
}

}  // namespace lunsen::cli
