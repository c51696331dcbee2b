#include <fmt/format.h>

#include "lunsen/cli/commands.h"
#include "lunsen/cli/graph_output.h"
#include "lunsen/compiler/driver/actions.h"

namespace lunsen::cli {

Exit minimise(Invocation& invocation) {
  const Options& options = invocation.options;
  requireGraphOutput(invocation);
  const Problem problem = invocation.load();
  const RelationName& name = options.relation;
  const Comparand model{problem.model->space(), hiding(options.hidden, {problem.model.get()}),
                        options.reduces};
  const Lts quotient = lunsen::minimise(model, name.relation, invocation.workspace.budget);
  invocation.log("minimised " + counted(invocation.workspace.budget.states(), "state"));
  writeGraph(quotient, *problem.model, invocation);

  Json json = sizeAsJson(quotient.stateCount(), quotient.transitionCount());
  json["equivalence"] = name.option;
  invocation.answer(
      json,
      fmt::format("{} modulo {}\n", describeSize(quotient.stateCount(), quotient.transitionCount()),
                  name.phrase));
  return Exit::Success;
}

}  // namespace lunsen::cli
