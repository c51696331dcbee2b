#include "lunsen/cli/graph_output.h"

#include <sstream>

#include "lunsen/cli/graphviz.h"
#include "lunsen/cli/output_file.h"
#include "lunsen/compiler/driver/actions.h"
#include "lunsen/cwb-export/agents.h"
#include "lunsen/runtime/lts/aut.h"
#include "lunsen/runtime/lts/dot.h"

namespace lunsen::cli {

void requireGraphOutput(const Invocation& invocation) {
  requireOutput(invocation, {".aut", ".cwb", ".dot", ".svg"});
}

std::string pictureOf(const Lts& lts, const std::string& destination, Budget& budget) {
  std::ostringstream dot;
  writeDot(dot, lts);
  return drawSvg(dot.str(), lts.transitionCount(), destination, budget);
}

void writeGraph(const Lts& lts, const Model& model, Invocation& invocation) {
  const std::string& path = invocation.options.output;
  const std::string format = extensionOf(path);
  if (path.empty()) {
    return;
  }
  OutputFile file(path, invocation);
  if (format == ".svg") {
    file.stream() << pictureOf(lts, path, invocation.workspace.budget);
  } else if (format == ".aut") {
    writeAut(file.stream(), lts, {path, invocation.options.load.silentLabel},
             invocation.workspace.budget);
  } else if (format == ".dot") {
    writeDot(file.stream(), lts);
  } else {
    cwb::writeAgents(file.stream(),
                     toSystem(lts, model.name(), cwb::ActionNames(model.alphabet())));
  }
  file.commit();
  invocation.log("wrote " + path);
}

Lts visibleBehaviour(Model& model, Invocation& invocation) {
  Lts lts = visibleBehaviour(model, invocation.options.hidden, invocation.workspace.budget);
  invocation.log("explored " + counted(lts.stateCount(), "state"));
  return lts;
}

ccs::System exportedSystem(Model& model, Budget& budget) {
  const cwb::ActionNames names(model.alphabet());
  std::optional<ccs::System> system =
      model.toCcs([&](const std::string& action) { return names.spellingOf(action).value(); });
  if (system) {
    return std::move(*system);
  }
  // Some models learn their actions only as they are explored.
  const Lts lts = model.toLts(budget);
  return toSystem(lts, model.name(), cwb::ActionNames(model.alphabet()));
}

std::string describeSize(std::uint64_t states, std::uint64_t transitions) {
  return counted(states, "state") + ", " + counted(transitions, "transition");
}

Json sizeAsJson(std::uint64_t states, std::uint64_t transitions) {
  return {{"states", states}, {"transitions", transitions}};
}

}  // namespace lunsen::cli
