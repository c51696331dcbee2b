#include "lunsen/cli/script/workbench.h"

#include <sstream>

#include "lunsen/compiler/driver/graph_models.h"
#include "lunsen/cwb-export/agents.h"

namespace lunsen::cli {

workbench::ResolvedAgent Workbench::agent(SourceRange text, workbench::Lookup lookup) const {
  return resolveAgent(definitions, workbench::parseAgent(text, diagnostics()), lookup,
                      diagnostics());
}

std::unique_ptr<Model> Workbench::model(SourceRange text) const {
  return makeModel(agent(text, workbench::Lookup::Eager), budget());
}

void Workbench::define(ccs::System system, const std::string& name, const std::string& stem) {
  for (ccs::Agent& helper : system.agents) {
    helper.name = stem + helper.name;
  }
  (system.agents.end() - 1)->name = name;
  std::ostringstream text;
  cwb::writeDefinitions(text, system);
  parseCommands(invocation.workspace.sources.add(name, text.str()).whole(), definitions, {},
                diagnostics());
}

void Workbench::say(bool truth) const {
  out() << (truth ? "true\n" : "false\n");
}

}  // namespace lunsen::cli
